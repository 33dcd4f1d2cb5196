"""From the records of a table to its measurands, each with its results in one unit."""

import datetime
from collections import Counter
from collections.abc import Sequence

from gumcore import limits
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.reading.figures import Figures
from gumcore.comparison.reading.labels import Labelled, Labels
from gumcore.comparison.reading.records import Record
from gumcore.comparison.reading.repeats import mark_repeats
from gumcore.comparison.reading.roles import UNCERTAINTIES
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, quoted
from gumcore.model.units import Unit
from gumcore.tables.dates import DateReader
from gumcore.tables.numbers import is_blank

_YES, _NO = "yes y true 1 x ✓ ja oui si sí sim wahr vrai", "no n false 0 nein non não falsch faux"


class MeasurandReader:
    def __init__(self, records: Sequence[Record], choices: ComparisonFile) -> None:
        self._records = records
        self._choices = choices
        self._figures = Figures(records, choices.table)
        dates = (record["date"].cell for record in records if "date" in record)
        self._dates = DateReader(dates, choices.table.dates)
        self.notes: list[str] = []
        self.warnings = self._figures.warnings

    def read(self) -> list[Measurand]:
        labels = Labels(self._figures.numbers, self._choices.reference_lab or "")
        groups: dict[tuple[str, str], list[Labelled]] = {}
        for result in labels.results(self._records):
            key = name_key(result.measurand), name_key(result.nominal_text)
            groups.setdefault(key, []).append(result)
        if not groups:
            raise InputError("the table holds no results.", "Put them below its heading.")
        self.warnings += labels.warnings
        uses = Counter(name for name, _ in groups)
        measurands = [self._measurand(group, uses[key[0]] > 1) for key, group in groups.items()]
        self.notes += [*self._figures.notes, *labels.notes]
        return measurands

    def _measurand(self, results: list[Labelled], name_is_shared: bool) -> Measurand:
        first = results[0]
        if len(results) > limits.RESULTS:
            cause = f"a measurand has more than the limit of {limits.RESULTS} results."
            raise results[-1].record["lab"].cell.error(cause, "Check the column of measurands.")
        name = first.measurand
        if name_is_shared or not name:  # as "steel" may be, by several lengths
            name = f"{name} {first.nominal_text}".strip()
        unit = self._figures.value(first.record)[1]
        entries = [self._entry(result, unit) for result in results]
        entries = mark_repeats(entries, self._choices.pilot or "", name, self.warnings)
        return Measurand(name, unit, first.nominal, tuple(entries))

    def _entry(self, result: Labelled, unit: Unit) -> Entry:
        record = result.record
        value, own = self._figures.value(record)
        uncertainty = self._figures.uncertainty(record, value, own)
        cell = record["value"].cell
        if own != unit:
            if not own.converts_to(unit):
                mine, theirs = (
                    f"in {quoted(u.symbol)}" if u.symbol else "without a unit" for u in (own, unit)
                )
                cause = f"this result is {mine}, but the first for its measurand is {theirs}."
                raise cell.error(
                    cause, "Check the units; --unit gives one to figures that have none."
                )
            ratio = float(own.factor / unit.factor)
            value = value * ratio + float((own.offset - unit.offset) / unit.factor)
            uncertainty = uncertainty and uncertainty * ratio
        spread = next((record[role].cell for role in UNCERTAINTIES if role in record), cell)
        has_r = "r" in record and not is_blank(record["r"].cell)
        return Entry(
            lab=result.lab,
            value=value,
            uncertainty=uncertainty,
            place=(cell if uncertainty else spread).place,
            k=self._figures.coverage_factor(record),
            contributes=_flag(record, "contributes", True) and not _flag(record, "excluded", False),
            date=self._date(record),
            loop=result.loop,
            loop_correlation=float(self._figures.numbers.read(record["r"].cell)) if has_r else None,
        )

    def _date(self, record: Record) -> datetime.date | None:
        if "date" not in record or is_blank(record["date"].cell):
            return None
        try:
            return self._dates.read(record["date"].cell)
        except InputError as error:
            if self._choices.drift != "none" or self._choices.pilot:
                raise
            if not any("dates play no part" in warning for warning in self.warnings):
                self.warnings.append(
                    f"{error.place}: {error.cause} {error.fix} Here the dates play no part."
                )
            return None


def _flag(record: Record, role: str, default: bool) -> bool:
    if role not in record:
        return default
    cell = record[role].cell
    word = cell.text.lower().removesuffix(".0")
    if word in _YES.split() or word in _NO.split():
        return word in _YES.split()
    if role == "excluded" and is_blank(cell):
        return False
    raise cell.error(
        f"{quoted(cell.text)} does not say whether the result counts.", "Write yes or no."
    )
