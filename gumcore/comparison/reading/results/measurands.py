"""Gathers the records of a table into measurands, each with its results in one unit."""

import datetime
from collections import Counter

from gumcore import limits
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.reading.gathered import heads_the_files
from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.reading.records import Layout, Record
from gumcore.comparison.reading.results.figures import Figures
from gumcore.comparison.reading.results.freedom import Freedom
from gumcore.comparison.reading.results.labels import Labelled, Labels
from gumcore.comparison.reading.results.repeats import Repeats
from gumcore.comparison.reading.results.replicates import averaged
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, quoted
from gumcore.model.units import Unit
from gumcore.tables.cells import Cell
from gumcore.tables.dates import DateReader
from gumcore.tables.numbers import is_blank, without_footnote


class MeasurandReader:
    def __init__(self, layout: Layout, roles: Roles, choices: ComparisonFile) -> None:
        records = self._records = layout.records
        self._layout = layout
        self._roles = roles
        self._choices = choices
        self._figures = Figures(records, choices.table)
        dates = (record["date"].cell for record in records if "date" in record)
        self._dates = DateReader(dates, choices.table.dates)
        self.notes: list[str] = []
        self.summaries: list[Record] = []
        self.warnings = self._figures.warnings
        self._freedom = Freedom(self._figures.numbers, self.warnings)

    def read(self) -> list[Measurand]:
        labels = Labels(self._figures.numbers, self._roles, self._choices)
        groups: dict[tuple[str, str], list[Labelled]] = {}
        for result in labels.results(self._records):
            key = name_key(result.measurand), name_key(result.nominal_text)
            groups.setdefault(key, []).append(result)
        if not groups:
            raise InputError("the table holds no results.", "Put them below its heading.")
        self.warnings += labels.warnings
        self.summaries = labels.summaries
        if len(groups) > 1 and (unnamed := groups.get(("", ""))):
            self.warnings.append(f"{unnamed[0].record['value'].cell.place}: no measurand is named.")
        uses = Counter(name for name, _ in groups)
        measurands = [self._measurand(group, uses[key[0]] > 1) for key, group in groups.items()]
        self.notes += [*self._figures.notes, *self._freedom.notes, *labels.notes]
        if self._choices.replicates:
            self.notes.append("Each laboratory's replicates are averaged.")
        has_replicates = "replicate" in self._records[0]
        repeats = Repeats(measurands, self._choices, self._roles.vocabulary, self.warnings)
        repeats.refuse_second_results(measurands, self._layout.spare_column, has_replicates)
        return [repeats.marked(measurand) for measurand in measurands]

    def _measurand(self, results: list[Labelled], name_is_shared: bool) -> Measurand:
        first = results[0]
        if len(results) > limits.RESULTS:
            cause = f"a measurand has more than the limit of {limits.RESULTS} results."
            raise results[-1].record["lab"].cell.error(cause, "Check the column of measurands.")
        name = first.measurand
        if name_is_shared or not name:  # as "steel" may be, by several lengths
            name = f"{name} {first.nominal_text}".strip()
        unit = self._unit_of(results)
        entries = [self.entry(result, unit) for result in results]
        if self._choices.replicates:
            entries = averaged(entries, self._choices.pilot or "", self.warnings)
        return Measurand(name, unit, first.nominal, tuple(entries))

    def _unit_of(self, results: list[Labelled]) -> Unit:
        """That of the first result. Gathered rows are in no telling order, so there most decide."""
        if not any(map(heads_the_files, self._layout.headings)):
            return self._figures.value(results[0].record)[1]
        units = [self._figures.value(result.record)[1] for result in results]
        uses = Counter(unit.symbol for unit in units if unit.symbol)
        return max(units, key=lambda unit: uses[unit.symbol])

    def entry(self, result: Labelled, unit: Unit) -> Entry:
        """Reads one result in `unit`, which is that of its measurand."""
        record = result.record
        value, stated = self._figures.value(record)
        uncertainty = self._figures.uncertainty(record, value, stated)
        cell = record["value"].cell
        if stated != unit:
            if not stated.converts_to(unit):
                raise _units_differ(cell, stated, unit)
            ratio = float(stated.factor / unit.factor)
            value = value * ratio + float((stated.offset - unit.offset) / unit.factor)
            if uncertainty:
                uncertainty *= ratio
        if not uncertainty:  # then a message should point at the cell where it is missing
            cell = next((record[role].cell for role in UNCERTAINTIES if role in record), cell)
        date = self._date(record)
        return Entry(
            lab=result.lab,
            value=value,
            uncertainty=uncertainty,
            place=cell.place,
            k=self._figures.coverage_factor(record),
            contributes=self._contributes(record),
            date=date,
            date_as_given=_as_given(record["date"].cell, date) if date else "",
            loop=result.loop,
            loop_correlation=self._loop_correlation(record),
            dof=self._freedom.of(record),
        )

    def _contributes(self, record: Record) -> bool:
        return self._flag(record, "contributes", True) and not self._flag(record, "excluded", False)

    def _loop_correlation(self, record: Record) -> float | None:
        if "r" not in record or is_blank(record["r"].cell):
            return None
        return float(self._figures.number(record["r"].cell))

    def _date(self, record: Record) -> datetime.date | None:
        """A date that cannot be read is an error only if drift or a pilot's repeats need it."""
        if "date" not in record or is_blank(record["date"].cell):
            return None
        try:
            return self._dates.read(record["date"].cell)
        except InputError as error:
            are_needed = self._choices.drift != "none" or self._choices.pilot
            if are_needed and "--dates" in error.fix:
                answer = "dates", "day-first"
                raise OpenChoiceError(error.cause, error.fix, error.place, answer) from None
            if are_needed:
                raise
            if not any("dates play no part" in warning for warning in self.warnings):
                self.warnings.append(
                    f"{error.place}: {error.cause} {error.fix} Here the dates play no part."
                )
            return None

    def _flag(self, record: Record, role: str, default: bool) -> bool:
        if role not in record:
            return default
        cell = record[role].cell
        if answer := self._roles.flag(cell):
            return answer == "yes"
        if role == "excluded" and is_blank(cell):
            return False
        raise cell.error(
            f"{quoted(cell.text)} does not say whether the result counts.", "Write yes or no."
        )


def _as_given(cell: Cell, date: datetime.date) -> str:
    """The text of a date, unless it is digits alone, such as a spreadsheet's count of days."""
    text = without_footnote(cell.text)
    return date.isoformat() if text.isdigit() else text


def _units_differ(cell: Cell, stated: Unit, of_first: Unit) -> InputError:
    def in_words(unit: Unit) -> str:
        return f"in {quoted(unit.symbol)}" if unit.symbol else "without a unit"

    return cell.error(
        f"this result is {in_words(stated)}, "
        f"but the first for its measurand is {in_words(of_first)}.",
        "Check the units; --unit gives one to figures that have none.",
    )
