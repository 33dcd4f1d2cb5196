"""A table with a row for each source of uncertainty."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.auditing.printed import Figure, PrintedBudget, PrintedRow
from gumcore.auditing.reading.claims import ClaimReader, unit_in
from gumcore.auditing.reading.columns import GIVE_CONTRIBUTION, Options, heading_score, meanings_of
from gumcore.auditing.reading.figures import FigureReader, is_empty
from gumcore.auditing.reading.labels import with_totals_in_rows
from gumcore.auditing.reading.layout import Layout
from gumcore.auditing.reading.vocabulary import Meaning, distribution_in
from gumcore.errors import InputError, Place, listed, quoted
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Cell, Row, Sheet, column_letters
from gumcore.tables.headings import parse_heading
from gumcore.tables.numbers import starts_with_number
from gumcore.tables.workbooks import NOT_CALCULATED

_ROUNDED = ("spread", "divisor", "u", "sensitivity", "contribution", "square", "fourth", "share")
_PER_LENGTH = re.compile(r"(?<![^\W\d])L\b|^Q ?[\[(]")
_NUMERIC = ("estimate", *_ROUNDED, "dof")


def read_budgets(sheet: Sheet, options: Options) -> Iterator[PrintedBudget]:
    """One under each heading. A heading that comes again before any total starts a new page."""
    rows = with_totals_in_rows(sheet.rows)
    scores = [heading_score(row, options) for row in rows]
    starts = [index for index, score in enumerate(scores) if score == max(scores)]
    begin = first = 0
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(rows)], strict=True)):
        table = _Table(sheet, rows[starts[first]], options)
        totals = [i for i in range(start + 1, end) if table.layout.totals_of(rows[i])]
        if totals or end == len(rows):
            stop = end if end == len(rows) else totals[-1] + 1
            body = [rows[i] for i in range(starts[first] + 1, stop) if i not in starts]
            yield table.read(rows[begin : starts[first]], body)
            begin, first = stop, number + 1


class _Table:
    def __init__(self, sheet: Sheet, heading: Row, options: Options) -> None:
        self._sheet, self._heading, self._options = sheet, heading, options
        self._columns = meanings_of(heading, options)
        self.layout = Layout(self._columns)
        self._unreadable: list[tuple[Place, str]] = []
        self._unchecked: list[str] = []

    def _index_of(self, *roles: str) -> list[int]:
        return [i for role in roles for i, meaning in self._columns.items() if meaning.role == role]

    @property
    def _spread(self) -> Meaning:
        return next((self._columns[index] for index in self._index_of("spread")), Meaning(""))

    def read(self, above: Sequence[Row], body: Sequence[Row]) -> PrintedBudget:
        has_names = 0 not in self._columns or not any(starts_with_number(row[0]) for row in body)
        if not self._index_of("source") and has_names:
            self._columns[0] = Meaning("source")
        self.layout.sort(above, self._without_unit_row(body))
        sources, totals = self.layout.sources, self.layout.totals
        cells = [row[index] for row in sources for index in self._index_of("estimate", *_ROUNDED)]
        cells += [cell for t in totals for _, cell in t.cells if t.meaning.role != "dof"]
        figures = FigureReader(cells, self._options.decimal)
        claims = ClaimReader(figures, self._columns)
        for total in totals:
            claims.read(total)
        rows = [own for row in sources if (own := self._row(row, figures))]
        self._note_unknown_columns(sources)

        units = [self._columns[index].unit for index in self._index_of("contribution")]
        units += [r.figures["contribution"].unit for r in rows if "contribution" in r.figures]
        units += [claims.claims[role].unit for role in ("u", "U") if role in claims.claims]
        lone = [r for r in above if sum(map(bool, r)) == 1 and not self.layout.totals_of(r)]
        return PrintedBudget(
            name="".join(cell.text for cell in lone[-1]) if lone else "",
            place=self._heading[0].place,
            rows=rows,
            claims=claims.claims,
            unit=next((unit for unit in units if unit.symbol), _common_unit(rows)),
            how_read=self._how_read(),
            sheet=self._sheet.name,
            spread_is=_kind_of(self._spread),
            u_follows_sensitivity=self._index_of("u") > self._index_of("sensitivity"),
            unreadable=[*self._unreadable, *claims.unreadable],
            unchecked=[*dict.fromkeys(self._unchecked), *self.layout.notes, *claims.unchecked],
        )

    def _how_read(self) -> str:
        used = ((i, m.role) for i, m in sorted(self._columns.items()) if m.role != "ignore")
        roles = ", ".join(f"{role} from {quoted(self._heading[i].text)}" for i, role in used)
        return f"{self._sheet.how_read}, with {roles}"

    def _without_unit_row(self, body: Sequence[Row]) -> Sequence[Row]:
        first = body[0] if body else []
        if not first or any(map(starts_with_number, first)):
            return body
        if any(first[index] for index in self._index_of("source")):
            return body
        for index in self._index_of(*_NUMERIC):
            unit = unit_in(replace(first[index], text=first[index].text.strip("()/ ")))
            if unit.symbol:
                self._columns[index] = replace(self._columns[index], unit=unit)
        return body[1:]

    def _row(self, row: Row, reader: FigureReader) -> PrintedRow | None:
        if not any(row[index] for index in self._index_of(*_NUMERIC)):
            return None  # a subheading or a footnote
        names = [row[index] for index in self._index_of("source", "symbol") if row[index]]
        name = names[0].text if names else f"row {row[0].row}"
        for index in self._index_of("contribution", "square"):
            if self._columns[index].unit.symbol != "L" and _PER_LENGTH.search(row[index].text):
                message = f"{quoted(name)} depends on the length L. Give the table for one length."
                self._unreadable.append((row[index].place, message))
                return None
        figures = self._figures(row, name, reader)
        words = " ".join(row[index].text for index in self._index_of("distribution", "type"))
        has_k = re.search(r"\bk ?=", f"{name} {words}")
        is_bare = figures.keys().isdisjoint(("spread", "sensitivity"))
        return PrintedRow(
            name=name,
            place=(names[0] if names else row[0]).place,
            figures=figures,
            other_names=tuple(cell.text for cell in names[1:]),
            distribution=distribution_in(words.strip()),
            stated_k=parse_heading(f"{name} {words}").k if has_k else self._spread.k,
            is_subtotal=is_bare
            and bool(re.search(r"(?i)\bsub[- ]?total|^(total|combined|sum)\b", name)),
            is_covariance=is_bare and bool(re.search(r"(?i)\bcorrelation|\bcovariance", name)),
        )

    def _figures(self, row: Row, name: str, reader: FigureReader) -> dict[str, Figure]:
        figures: dict[str, Figure] = {}
        faults: list[tuple[Cell, str, InputError]] = []
        for index in (index for index in self._index_of(*_NUMERIC) if not is_empty(row[index])):
            role, cell = self._columns[index].role, row[index]
            try:
                figures[role] = reader.read(cell, role, self._unit_for(index, row))
            except InputError as error:
                faults.append((cell, role, error))
        for cell, role, fault in faults:
            if "--decimal" in fault.fix or _is_needed(cell, role, set(figures)):
                message = f"In {quoted(name)}, {fault.cause} {fault.fix}"
                self._unreadable.append((cell.place, message))
            elif cell.text.startswith(NOT_CALCULATED):
                self._unchecked.append("Formulas that have no stored value are not checked.")
            else:
                self._unchecked.append(f"Cell {cell.address} is passed over: {fault.cause}")
        return figures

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
        is_of_input = of_input and meaning.role in ("estimate", "spread", "u")
        return unit_in(row[of_input[0]]) if is_of_input else NO_UNIT

    def _note_unknown_columns(self, sources: Sequence[Row]) -> None:
        """An unknown column of numbers may hold what the total needs."""
        unknown = [
            i
            for i in range(len(self._heading))
            if i not in self._columns and any(starts_with_number(row[i]) for row in sources)
        ]
        if not unknown:
            return
        cells = [self._heading[index] for index in unknown]
        names = listed(cell.text or column_letters(cell.column) for cell in cells)
        message = f"These columns are not known: {names}. Name them with --column ROLE=HEADING."
        has_total = any(i in unknown for total in self.layout.totals for i, _ in total.cells)
        is_complete = self._index_of("sensitivity") and not has_total
        if is_complete or self._index_of("contribution", "square"):
            self._unchecked.append(message)
        else:
            self._unreadable.append((cells[0].place, message))


def _is_needed(cell: Cell, role: str, read: set[str]) -> bool:
    """A formula that was never calculated is worked out here, like any figure left out."""
    if role in GIVE_CONTRIBUTION and read.isdisjoint(GIVE_CONTRIBUTION):
        return True
    is_in_chain = role in GIVE_CONTRIBUTION | {"sensitivity", "divisor"}
    has_result = read & {"contribution", "square"}
    return is_in_chain and not has_result and not cell.text.startswith(NOT_CALCULATED)


def _kind_of(spread: Meaning) -> str:
    if spread.word.startswith("exp") or spread.k:
        return "expanded"
    return "half-width" if re.match("half|semi|limit|±|a$", spread.word) else ""


def _common_unit(rows: Sequence[PrintedRow]) -> Unit:
    """Where no total has a unit: that of a row which needs no sensitivity."""
    for figures in (row.figures for row in rows):
        own, c = figures.get("u") or figures.get("spread"), figures.get("sensitivity")
        is_direct = c is None or (c.span.point == 1 and not c.unit.symbol)
        if (
            own
            and own.unit.symbol
            and is_direct
            and not figures.keys() & {"contribution", "square"}
        ):
            return own.unit
    return NO_UNIT
