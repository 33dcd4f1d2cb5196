"""One budget with a row for each source of uncertainty."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.account import Account
from gumcore.auditing.reading.assembly import Source, assembled
from gumcore.auditing.reading.claims import ClaimReader
from gumcore.auditing.reading.columns import OF_FIGURES, Column, described, indices_of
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
from gumcore.auditing.reading.statements import Total, expanded_by_its_coverage, totals_in_sentence
from gumcore.errors import quoted
from gumcore.model.units import LENGTH, NO_UNIT
from gumcore.tables.cells import Cell
from gumcore.tables.headings import parse_heading
from gumcore.tables.reading import Reading
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import words_of

_CAPTION = re.compile(r"(?i)\W*tab(?:le|elle|leau|la|ela|ella|\.)\s*[A-Z]?\.?\d")
_SECTION = re.compile(r"[A-Z\d]\d?(\.\d+)+\.?\s+[A-ZÀ-Þ][^\W\d]{2}")  # "5.3 Results"
_LONGEST_LINE_ABOVE = 80  # a longer one is prose, which may speak of another table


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
        length = stated_length(texts)
        budget = assembled(frame, sources, claims, of_length, length, self._options.at)
        titles = [*self._region.above[-2:], *(line.label for line in lines if line.role == "text")]
        return budget if budget.unit.symbol else replace(budget, unit=unit_of_all(titles))

    def _figure_cells(self, lines: Sequence[Line], totals: Sequence[Total]) -> list[Cell]:
        """Those that show the decimal mark and the digits of the table."""
        indices = self._indices(*(role for role in OF_FIGURES if role != "dof"))
        rows = (line.cells for line in lines if line.role in ("source", "subtotal"))
        cells = [row[index] for row in rows for index in indices]
        return cells + [c for total in totals if total.role != "dof" for _, c in total.figures]

    def _texts(self, lines: Sequence[Line]) -> list[str]:
        """All that may say something of L."""
        cells = [column.heading for column in self._columns]
        cells += [cell for line in lines for cell in line.cells]
        cells += [*self._region.above[::-1], *self._lines_below()]
        return [cell.text for cell in cells if "L" in cell.text]

    def _lines_below(self) -> Iterator[Cell]:
        """The first caption may be its own, but a later one or a new section is not."""
        for number, cell in enumerate(self._region.below):
            if _SECTION.match(cell.text) or (number and _CAPTION.match(cell.text)):
                return
            yield cell

    def _totals(self, lines: Sequence[Line]) -> list[Total]:
        """Those of the table, and those that it leaves to what stands around it."""
        totals = [total for line in lines if line.role == "total" for total in line.totals]
        stated = {total.role for total in totals if total.figures}
        around = [*self._around.totals, *self._totals_in(self._lines_below())]
        if not any(total.role in ("u", "U") for total in (*totals, *around)):
            above = self._region.above[::-1]
            around += self._totals_in(c for c in above if len(c.text) < _LONGEST_LINE_ABOVE)
        if "U" not in stated and not any(total.role == "U" for total in around):
            around = [*self._expanded_in_other_words(lines), *around]
        has_expanded = "U" in stated or any(total.role == "U" for total in around)
        for total in around:
            if total.role not in stated and (has_expanded or total.role in ("u", "dof")):
                totals.append(total)
                stated.add(total.role)
        return totals

    def _expanded_in_other_words(self, lines: Sequence[Line]) -> list[Total]:
        """In the first sentence under the budget. One above it may be that of another."""
        ending = itertools.takewhile(lambda line: line.role != "source", reversed(lines))
        cells = [line.label for line in ending if line.label.text.count(" ") > 3][::-1]
        cells = [*cells, *self._lines_below()][:3]
        if cells and not _CAPTION.match(cells[0].text):
            sentence = re.split(r"\.\s+(?=[A-ZÀ-Þ])", " ".join(cell.text for cell in cells))[0]
            if totals := expanded_by_its_coverage(replace(cells[0], text=sentence)):
                self._account.unchecked.append(
                    f"{quoted(totals[0].figures[0][1].text)} is read as U."
                )
                return totals
        above = self._totals_in(iter(self._region.above[-2:]))
        if self._around.is_alone and any(total.role == "U" for total in above):
            return above
        for total in (total for total in above if total.role == "U"):
            figure = quoted(total.figures[0][1].text)
            self._account.unchecked.append(f"The U of {figure} above the table is not checked.")
        return []

    def _totals_in(self, sentences: Iterator[Cell]) -> list[Total]:
        vocabulary = self._options.vocabulary
        return [total for cell in sentences for total in totals_in_sentence(cell, vocabulary)]

    def _is_in_litres(self, lines: Sequence[Line]) -> bool:
        """Whether L is the litre here: nothing is a length, and a total or a figure is a volume."""
        if not any("L" in cell.text for line in lines for cell in line.cells):
            return False
        figures = (approximate(cell) for line in lines for cell in line.cells)
        units = [figure[1] for figure in figures if figure and figure[1].symbol != "L"]
        totals = (approximate(c) for line in lines for t in line.totals for _, c in t.figures)
        units += [figure[1] for figure in totals if figure]
        units += [column.unit for column in self._columns]
        dimensions = [unit.dimension for unit in units]
        return LENGTH not in dimensions and LENGTH**3 in dimensions

    def _sources(self, lines: Sequence[Line], figures: LengthReader) -> Iterator[Source]:
        reader = SourceReader(self._columns, figures, self._options.vocabulary, self._account)
        apart = {} if self._indices("sensitivity", "contribution") else self._around.sensitivities
        subheading = ""
        for index, line in enumerate(lines):
            if line.role == "text":
                subheading = line.label.text
            if line.role not in ("source", "subtotal"):
                continue
            follows_its_name = index and lines[index - 1].role == "text"
            unnamed = subheading if follows_its_name else f"row {line.cells[0].row}"
            source = reader.read(line.cells, unnamed, line.role == "subtotal")
            name = " ".join([source.printed.name, *_rest_of_name(lines, index)])
            source = replace(source, printed=replace(source.printed, name=name))
            if cell := apart.get(name) or apart.get(subheading):
                sensitivity = figures.read(cell, "sensitivity", NO_UNIT)
                source = replace(source, figures={**source.figures, "sensitivity": sensitivity})
            yield source

    def _estimate_of_result(self, lines: Sequence[Line], figures: LengthReader) -> dict[str, Parts]:
        """That which stands among the totals, and against which a relative one can be held."""
        for line in (line for line in lines if line.role == "result"):
            cells = [cell for cell in line.cells if approximate(cell)]
            if len(cells) == 1:
                self._account.use(cells[0])
                unit = parse_heading(line.label.text).unit
                return {"estimate": figures.read(cells[0], "estimate", unit)}
        return {}

    def _frame(self, lines: Sequence[Line], has_total_labels: bool) -> PrintedBudget:
        """The budget without its figures."""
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
            spread_is=next((columns[index].spread_is for index in self._indices("spread")), ""),
            u_follows_sensitivity=self._indices("u") > self._indices("sensitivity"),
            has_total_labels=has_total_labels,
            unreadable=account.unreadable,
            unchecked=[*dict.fromkeys(account.unchecked), *reading.passed_over()],
            warnings=region.warnings,
        )


def _rest_of_name(lines: Sequence[Line], index: int) -> Iterator[str]:
    """The words of the rows over which the figures of a source are merged."""
    while (index := index + 1) < len(lines) and lines[index].role == "continued":
        label = lines[index].label
        if not label.is_merged and words_of(label.text):
            yield label.text
