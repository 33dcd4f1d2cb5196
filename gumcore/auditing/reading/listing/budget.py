"""Reads one budget from rows and columns whose roles are settled."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.account import Account
from gumcore.auditing.reading.assembly import Lengths, Source, assembled
from gumcore.auditing.reading.claims import ClaimReader
from gumcore.auditing.reading.columns import OF_FIGURES, Column, described, guessed, indices_of
from gumcore.auditing.reading.figures import FigureReader, approximate
from gumcore.auditing.reading.labels import unit_of_all
from gumcore.auditing.reading.lengths import (
    MILLIMETRE,
    LengthReader,
    Parts,
    stated_length,
    unit_of_length,
)
from gumcore.auditing.reading.listing.remainder import account_for_columns, account_for_rows
from gumcore.auditing.reading.listing.rows import Line
from gumcore.auditing.reading.listing.surroundings import Surroundings
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.sources import SourceReader
from gumcore.auditing.reading.statements import (
    SENTENCE_END,
    Total,
    expanded_by_its_coverage,
    totals_in_sentence,
)
from gumcore.errors import quoted
from gumcore.model.units import LENGTH, NO_UNIT, Unit
from gumcore.tables.cells import Cell
from gumcore.tables.headings import parse_heading
from gumcore.tables.reading import Reading
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import words_of

# "Table 3" or "**Tab. A.1". Unlike `tables.shapes.is_caption`, it allows signs before the word and
# "Table 3 (continued)", and wants a digit: a note such as "Table values are in nm" is no caption.
_CAPTION = re.compile(r"(?i)\W*tab(?:le|elle|leau|la|ela|ella|\.)\s*[A-Z]?\.?\d")
_SECTION = re.compile(r"[A-Z\d]\d?(\.\d+)+\.?\s+[A-ZÀ-Þ][^\W\d]{2}")  # "5.3 Results"
_LONGEST_LINE_ABOVE = 80  # a longer one is prose, which may speak of another table
_SPACES_OF_A_SENTENCE = 4  # at least; a label has fewer
_LINES_OF_A_SENTENCE = 3  # at most


class Listing:
    def __init__(
        self, region: Region, columns: Sequence[Column], options: Options, around: Surroundings
    ) -> None:
        self._region = region
        self._columns = columns
        self._options = options
        self._around = around
        self._account = Account()

    def _indices(self, *roles: str) -> list[int]:
        return indices_of(self._columns, *roles)

    def read(self, lines: Sequence[Line]) -> PrintedBudget:
        totals, texts = self._totals(lines), self._texts(lines)
        of_length = unit_of_length(texts)
        numbers = FigureReader(self._figure_cells(lines, totals), self._options.decimal)
        figures = LengthReader(numbers, of_length or MILLIMETRE, self._is_in_litres(lines))
        claims = ClaimReader(figures, self._columns, self._account).read(totals)
        claims |= self._estimate_of_result(lines, figures)
        sources = list(self._sources(lines, figures))
        account_for_rows(lines, self._columns, self._account)
        account_for_columns(lines, self._columns, totals, self._account)
        frame = self._frame(lines, has_total_labels=bool(totals))
        lengths = Lengths(of_length, stated_length(texts), self._options.at)
        budget = assembled(frame, sources, claims, lengths)
        titles = [*self._region.above[-2:], *(line.label for line in lines if line.role == "text")]
        return budget if budget.unit.symbol else replace(budget, unit=unit_of_all(titles))

    def _figure_cells(self, lines: Sequence[Line], totals: Sequence[Total]) -> list[Cell]:
        """Gives the cells that show the decimal mark and the digits of the table."""
        indices = self._indices(*(role for role in OF_FIGURES if role != "dof"))
        rows = (line.cells for line in lines if line.role in ("source", "subtotal"))
        cells = [row[index] for row in rows for index in indices]
        return cells + [c for total in totals if total.role != "dof" for _, c in total.figures]

    def _texts(self, lines: Sequence[Line]) -> list[str]:
        """Gives all texts in and around the table that may say something of L."""
        cells = [column.heading for column in self._columns]
        cells += [cell for line in lines for cell in line.cells]
        cells += [*self._region.above[::-1], *self._lines_below()]
        return [cell.text for cell in cells if "L" in cell.text]

    def _lines_below(self) -> Iterator[Cell]:
        """Gives the text under the table, up to a new section or the caption of another table."""
        for number, cell in enumerate(self._region.below):
            if _SECTION.match(cell.text) or (number > 0 and _CAPTION.match(cell.text)):
                return
            yield cell

    def _totals(self, lines: Sequence[Line]) -> list[Total]:
        """Gives the totals in the table, and from the text around it those that it lacks."""
        totals = [total for line in lines if line.role == "total" for total in line.totals]
        stated = {total.role for total in totals if total.figures}
        around = self._totals_around(lines, totals, stated)
        has_expanded = "U" in stated or _any_is(around, "U")
        for total in around:
            # A k or a probability in the text belongs to this budget only if it has a U.
            if total.role not in stated and (has_expanded or total.role in ("u", "dof")):
                totals.append(total)
                stated.add(total.role)
        return totals

    def _totals_around(
        self, lines: Sequence[Line], in_table: Sequence[Total], stated: set[str]
    ) -> list[Total]:
        """Looks in other tables and below this one, and above it only if that finds no u or U."""
        around = [*self._around.totals, *self._totals_in(self._lines_below())]
        if not _any_is([*in_table, *around], "u", "U"):
            above = self._region.above[::-1]
            around += self._totals_in(c for c in above if len(c.text) < _LONGEST_LINE_ABOVE)
        if "U" in stated or _any_is(around, "U"):
            return around
        expanded = self._expanded_in_other_words(lines) or self._expanded_above()
        return [*expanded, *around]

    def _expanded_in_other_words(self, lines: Sequence[Line]) -> list[Total]:
        """Finds U in a first sentence under the budget such as "We state 24 nm, with k = 2"."""
        ending = itertools.takewhile(lambda line: line.role != "source", reversed(lines))
        labels = [line.label for line in ending][::-1]
        sentences = [cell for cell in labels if cell.text.count(" ") >= _SPACES_OF_A_SENTENCE]
        cells = [*sentences, *self._lines_below()][:_LINES_OF_A_SENTENCE]
        if not cells or _CAPTION.match(cells[0].text):
            return []
        sentence = SENTENCE_END.split(" ".join(cell.text for cell in cells))[0]
        totals = expanded_by_its_coverage(replace(cells[0], text=sentence))
        if totals:
            self._account.unchecked.append(f"{_quoted_figure(totals[0])} is read as U.")
        return totals

    def _expanded_above(self) -> list[Total]:
        """A U above the table counts only if there is no other table to which it could belong."""
        above = self._totals_in(self._region.above[-2:])
        if self._around.is_alone and _any_is(above, "U"):
            return above
        for total in above:
            if total.role == "U":
                figure = _quoted_figure(total)
                self._account.unchecked.append(f"The U of {figure} above the table is not checked.")
        return []

    def _totals_in(self, sentences: Iterable[Cell]) -> list[Total]:
        vocabulary = self._options.vocabulary
        return [total for cell in sentences for total in totals_in_sentence(cell, vocabulary)]

    def _is_in_litres(self, lines: Sequence[Line]) -> bool:
        """Tells whether L is the litre here: nothing is a length, and something is a volume."""
        cells = [cell for line in lines for cell in line.cells]
        if not any("L" in cell.text for cell in cells):
            return False
        # In a row, "0.08 L" is the very figure in doubt. Only in a total does it show a volume.
        units = [unit for unit in _units_of(cells) if unit.symbol != "L"]
        units += _units_of(_figures_of_totals(lines))
        units += [column.unit for column in self._columns]
        dimensions = [unit.dimension for unit in units]
        return LENGTH not in dimensions and LENGTH**3 in dimensions

    def _sources(self, lines: Sequence[Line], figures: LengthReader) -> Iterator[Source]:
        """Reads the sources. One without a name takes that of a line of text just above it."""
        reader = SourceReader(self._columns, figures, self._options.vocabulary, self._account)
        apart = {} if self._indices("sensitivity", "contribution") else self._around.sensitivities
        subheading = ""
        for index, line in enumerate(lines):
            if line.role == "text":
                subheading = line.label.text
            if line.role not in ("source", "subtotal"):
                continue
            follows_its_name = index > 0 and lines[index - 1].role == "text"
            unnamed = subheading if follows_its_name else f"row {line.cells[0].row}"
            source = reader.read(line.cells, unnamed, line.role == "subtotal")
            name = " ".join([source.printed.name, *_rest_of_name(lines, index)])
            source = replace(source, printed=replace(source.printed, name=name))
            if cell := apart.get(name) or apart.get(subheading):
                sensitivity = figures.read(cell, "sensitivity", NO_UNIT)
                source = replace(source, figures={**source.figures, "sensitivity": sensitivity})
            yield source

    def _estimate_of_result(self, lines: Sequence[Line], figures: LengthReader) -> dict[str, Parts]:
        """Reads an estimate among the totals, against which a relative total can be held."""
        for line in (line for line in lines if line.role == "result"):
            cells = [cell for cell in line.cells if approximate(cell)]
            if len(cells) == 1:
                self._account.use(cells[0])
                unit = parse_heading(line.label.text).unit
                return {"estimate": figures.read(cells[0], "estimate", unit)}
        return {}

    def _frame(self, lines: Sequence[Line], has_total_labels: bool) -> PrintedBudget:
        """Gives the budget without its figures."""
        region, account, columns = self._region, self._account, self._columns
        reading = Reading(
            replace(region, rows=[line.cells for line in lines]),
            {index: column.role for index, column in enumerate(columns) if column.role},
            {i: line.totals[0].role if line.totals else line.role for i, line in enumerate(lines)},
            account.used,
            account.reasons,
        )
        return PrintedBudget(
            name="",
            place=columns[0].heading.place,
            rows=(),
            claims={},
            unit=next((columns[index].unit for index in self._indices("contribution")), NO_UNIT),
            how_read=f"{region.how_read}, with {described(columns)}",
            sheet=region.sheet,
            cells=region.rows,
            reading=reading,
            guessed=guessed(columns),
            headings=[column.heading for column in columns],
            spread_is=next((columns[index].spread_is for index in self._indices("spread")), ""),
            u_follows_sensitivity=self._indices("u") > self._indices("sensitivity"),
            has_total_labels=has_total_labels,
            unreadable=account.unreadable,
            unchecked=[*dict.fromkeys(account.unchecked), *reading.passed_over()],
            warnings=region.warnings,
        )


def _any_is(totals: Sequence[Total], *roles: str) -> bool:
    return any(total.role in roles for total in totals)


def _quoted_figure(total: Total) -> str:
    _, cell = total.figures[0]
    return quoted(cell.text)


def _figures_of_totals(lines: Sequence[Line]) -> list[Cell]:
    return [cell for line in lines for total in line.totals for _, cell in total.figures]


def _units_of(cells: Sequence[Cell]) -> list[Unit]:
    return [figure.unit for figure in map(approximate, cells) if figure]


def _rest_of_name(lines: Sequence[Line], index: int) -> Iterator[str]:
    """Gives the words of the rows over which the figures of a source are merged."""
    for line in lines[index + 1 :]:
        if line.role != "continued":
            return
        if not line.label.is_merged and words_of(line.label.text):
            yield line.label.text
