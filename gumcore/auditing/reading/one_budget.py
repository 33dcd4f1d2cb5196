"""A table with a row for each source of uncertainty."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.printed import Figure, PrintedBudget, PrintedRow
from gumcore.auditing.reading.claims import ClaimReader, totals_in, unit_in
from gumcore.auditing.reading.figures import FigureReader, is_empty
from gumcore.auditing.reading.vocabulary import Meaning, column_meaning, distribution_in
from gumcore.errors import InputError, Place, listed, quoted
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Cell, Row, Sheet, column_letters
from gumcore.tables.headings import parse_heading
from gumcore.tables.numbers import DecimalMark, starts_with_number
from gumcore.tables.workbooks import NOT_CALCULATED

NUMERIC = (
    "estimate",
    "spread",
    "divisor",
    "u",
    "sensitivity",
    "contribution",
    "square",
    "dof",
    "fourth",
    "share",
)
_GIVE_CONTRIBUTION = {"spread", "u", "contribution", "square"}


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str] = field(default_factory=dict)  # for a heading or a letter, its role
    decimal: DecimalMark | None = None


def meanings_of(row: Row, options: Options) -> dict[int, Meaning]:
    """By position. A role goes to the first column that has it, unless the user named another."""
    own = [column_meaning(cell.text) if cell else Meaning("") for cell in row]
    named = [
        options.columns.get(c.text) or options.columns.get(column_letters(c.column)) for c in row
    ]
    roles = {meaning.role for meaning in own} | set(options.columns.values())
    has_divisor = not roles.isdisjoint(("divisor", "distribution"))
    meanings: dict[int, Meaning] = {}
    for index, (meaning, role) in enumerate(zip(own, named, strict=True)):
        if not role and meaning.role == "uncertainty":
            role = "spread" if "u" in roles or "divisor" in roles else "u"
        elif not role and meaning.role == "value":
            is_spread = "divisor" in roles or roles.isdisjoint(("u", "contribution"))
            is_free = has_divisor and roles.isdisjoint(("spread", "uncertainty"))
            role = "spread" if is_spread and is_free else "estimate"
        elif not role and meaning.role in options.columns.values():
            continue
        meaning = replace(meaning, role=role or meaning.role)
        taken = {other.role for other in meanings.values()}
        if meaning.role in taken:
            second = {"source": "symbol", "u": "contribution", "unit": "unit", "ignore": "ignore"}
            meaning = replace(meaning, role=second.get(meaning.role, ""))
        if meaning.role:
            meanings[index] = meaning
    return meanings


def heading_score(row: Row, options: Options) -> float:
    """The roles that it names, less a little for each other cell; 0 if it cannot head a budget."""
    meanings, filled = meanings_of(row, options), sum(map(bool, row))
    roles = {meaning.role for meaning in meanings.values()} - {"ignore"}
    is_heading = roles & _GIVE_CONTRIBUTION and not any(starts_with_number(cell) for cell in row)
    return len(roles) * (len(meanings) / filled) ** 0.9 if is_heading and filled >= 2 else 0


def read_budgets(sheet: Sheet, options: Options) -> Iterator[PrintedBudget]:
    """One under each heading. A heading that comes again before any total starts a new page."""
    scores = [heading_score(row, options) for row in sheet.rows]
    starts = [index for index, score in enumerate(scores) if score == max(scores)]
    begin = first = 0
    for number, start in enumerate(starts):
        end = starts[number + 1] if number + 1 < len(starts) else len(sheet.rows)
        table = _Table(sheet, sheet.rows[starts[first]], options)
        last = max(
            (i for i in range(start + 1, end) if table.is_total(sheet.rows[i])), default=None
        )
        if last is not None or end == len(sheet.rows):
            stop = end if last is None or end == len(sheet.rows) else last + 1
            body = [sheet.rows[i] for i in range(starts[first] + 1, stop) if i not in starts]
            yield table.read(sheet.rows[begin : starts[first]], body)
            begin, first = stop, number + 1


class _Table:
    def __init__(self, sheet: Sheet, heading: Row, options: Options) -> None:
        self._sheet, self._heading, self._options = sheet, heading, options
        self._columns = meanings_of(heading, options)
        if not self._index_of("source") and 0 not in self._columns:
            self._columns[0] = Meaning("source")
        self._unreadable: list[tuple[Place, str]] = []
        self._unchecked: list[str] = []

    def _index_of(self, *roles: str) -> list[int]:
        return [
            index
            for role in roles
            for index, meaning in self._columns.items()
            if meaning.role == role
        ]

    def is_total(self, row: Row) -> bool:
        """A source may be called k or p too, but then its row is filled in like the others."""
        found = totals_in(row)
        labels = [cell for cell in row if cell and not starts_with_number(cell)]
        filled = sum(
            starts_with_number(row[i])
            for i in self._index_of("spread", "u", "sensitivity", "contribution")
        )
        if not found or (len(found[0][1].word) < 3 and filled > len(found)):
            return False
        return bool(labels) and (found[0][0] == labels[0] or filled <= len(found))

    def read(self, above: Sequence[Row], body: Sequence[Row]) -> PrintedBudget:
        body = self._without_unit_row(body)
        sources = [row for row in body if not self.is_total(row)]
        rounded = self._index_of(*(role for role in NUMERIC if role != "dof"))
        numeric = [row[index] for row in sources for index in rounded]
        totals = [each for row in (*above, *body) if self.is_total(row) for each in totals_in(row)]
        claimed = [c for _, meaning, cells in totals for _, c in cells if meaning.role != "dof"]
        figures = FigureReader([*numeric, *claimed], self._options.decimal)
        claims = ClaimReader(figures, self._columns)
        for each in totals:
            claims.read(*each)
        digits = {
            index: figures.most_digits(row[index] for row in sources) for index in self._columns
        }
        rows = [own for row in sources if (own := self._row(row, figures, digits))]
        self._note_unknown_columns(sources)

        units = [self._columns[index].unit for index in self._index_of("contribution")]
        units += [r.figures["contribution"].unit for r in rows if "contribution" in r.figures]
        units += [claims.claims[role].unit for role in ("u", "U") if role in claims.claims]
        spread = next((self._columns[index] for index in self._index_of("spread")), Meaning(""))
        titles = [
            cell.text
            for row in above
            if not self.is_total(row) and sum(map(bool, row)) == 1
            for cell in row
            if cell
        ]
        read = ", ".join(
            f"{m.role} from {quoted(self._heading[i].text)}"
            for i, m in sorted(self._columns.items())
            if m.role != "ignore"
        )
        return PrintedBudget(
            name=titles[-1] if titles else "",
            place=self._heading[0].place,
            rows=rows,
            claims=claims.claims,
            unit=next((unit for unit in units if unit.symbol), _common_unit(rows)),
            how_read=f"{self._sheet.how_read}, with {read}",
            sheet=self._sheet.name,
            spread_is="expanded"
            if spread.word.startswith("exp") or spread.k
            else "half-width"
            if re.match("half|semi|limit|±|a$", spread.word)
            else "",
            u_follows_sensitivity=self._index_of("u") > self._index_of("sensitivity"),
            unreadable=[*self._unreadable, *claims.unreadable],
            unchecked=self._unchecked,
        )

    def _without_unit_row(self, body: Sequence[Row]) -> Sequence[Row]:
        if (
            not body
            or any(map(starts_with_number, body[0]))
            or any(body[0][i] for i in self._index_of("source"))
        ):
            return body
        for index in self._index_of(*NUMERIC):
            if (
                unit := unit_in(replace(body[0][index], text=body[0][index].text.strip("()/ ")))
            ).symbol:
                self._columns[index] = replace(self._columns[index], unit=unit)
        return body[1:]

    def _row(self, row: Row, reader: FigureReader, digits: Mapping[int, int]) -> PrintedRow | None:
        names = [row[index] for index in self._index_of("source", "symbol") if row[index]]
        name = names[0].text if names else f"row {row[0].row}"
        figures: dict[str, Figure] = {}
        faults: list[tuple[Cell, str, InputError]] = []
        for index in self._index_of(*NUMERIC):
            role, cell = self._columns[index].role, row[index]
            try:
                if not is_empty(cell):
                    figures[role] = reader.read(
                        cell, role, self._unit_for(index, row), digits[index]
                    )
            except InputError as error:
                faults.append((cell, role, error))
        for cell, role, fault in faults:
            # A formula that was never calculated is worked out here, like any figure left out.
            is_needed = role in _GIVE_CONTRIBUTION | {
                "sensitivity",
                "divisor",
            } and not cell.text.startswith(NOT_CALCULATED)
            has_result = figures.keys() & {"contribution", "square"}
            if (
                (is_needed and not has_result)
                or "--decimal" in fault.fix
                or (role in _GIVE_CONTRIBUTION and not figures.keys() & _GIVE_CONTRIBUTION)
            ):
                self._unreadable.append(
                    (cell.place, f"In {quoted(name)}, {fault.cause} {fault.fix}")
                )
            else:
                self._unchecked.append(f"Cell {cell.address} is passed over: {fault.cause}")
        if not figures and not any(row[index] for index in self._index_of(*NUMERIC)):
            return None  # a subheading or a footnote
        words = " ".join(row[index].text for index in self._index_of("distribution", "type"))
        spread = next((self._columns[index] for index in self._index_of("spread")), Meaning(""))
        return PrintedRow(
            name=name,
            place=(names[0] if names else row[0]).place,
            figures=figures,
            other_names=tuple(cell.text for cell in names[1:]),
            distribution=distribution_in(words.strip()),
            stated_k=parse_heading(f"{name} {words}").k
            if re.search(r"\bk ?=", f"{name} {words}")
            else spread.k,
            is_subtotal=bool(re.search(r"(?i)\bsub[- ]?total|^(total|combined|sum)\b", name))
            and "sensitivity" not in figures,
            is_covariance=bool(re.search(r"(?i)\bcorrelation|\bcovariance", name)),
        )

    def _unit_for(self, index: int, row: Row) -> Unit:
        """That of the heading; else of a column of units, next to it or for the whole input."""
        meaning, columns = self._columns[index], self._index_of("unit")
        if meaning.role == "sensitivity" and (own := self._index_of("sensitivity_unit")):
            return unit_in(row[own[0]])
        if meaning.unit.symbol:
            return meaning.unit
        if index + 1 in columns and (columns[1:] or meaning.role == "contribution"):
            return unit_in(row[index + 1])
        of_input = [
            i for i in columns if i - 1 not in self._index_of("sensitivity", "contribution")
        ]
        return (
            unit_in(row[of_input[0]])
            if of_input and meaning.role in ("estimate", "spread", "u")
            else NO_UNIT
        )

    def _note_unknown_columns(self, sources: Sequence[Row]) -> None:
        """An unknown column of numbers may hold the sensitivities, which the total needs."""
        unknown = [
            cell
            for i, cell in enumerate(self._heading)
            if i not in self._columns and any(starts_with_number(row[i]) for row in sources)
        ]
        names = listed(cell.text or column_letters(cell.column) for cell in unknown)
        message = f"These columns are not known: {names}. Name them with --column ROLE=HEADING."
        if unknown and not self._index_of("contribution", "square", "sensitivity"):
            self._unreadable.append((unknown[0].place, message))
        elif unknown:
            self._unchecked.append(message)


def _common_unit(rows: Sequence[PrintedRow]) -> Unit:
    """Where no total has a unit: that of a row which needs no sensitivity."""
    for row in rows:
        own, sensitivity = (
            row.figures.get("u") or row.figures.get("spread"),
            row.figures.get("sensitivity"),
        )
        is_direct = sensitivity is None or (
            sensitivity.span.point == 1 and not sensitivity.unit.symbol
        )
        if (
            own
            and own.unit.symbol
            and is_direct
            and not row.figures.keys() & {"contribution", "square"}
        ):
            return own.unit
    return NO_UNIT
