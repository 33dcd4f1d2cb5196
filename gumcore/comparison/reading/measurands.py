"""From the records of a table to its measurands, each with its results in one unit."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore import limits
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.reading.figures import Figures
from gumcore.comparison.reading.records import Field, Record
from gumcore.comparison.reading.roles import UNCERTAINTIES
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, listed, quoted
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.model.units import Unit
from gumcore.tables.dates import DateReader
from gumcore.tables.numbers import is_blank, starts_with_number, without_footnote

_SUMMARY_ROW = re.compile(
    r"(weighted|arithmetic)?(mean|average)|median|totals?|sum|kcrv|crv|ref(erence)?(value)?|xref|"
    r"(std|standard)dev(iation)?|min(imum)?|max(imum)?|birge(ratio)?"
)
_REPEAT = re.compile(r"(.+?)[\s_-]*\(?(?:repeat(?:ed)?|again|final|end|stability)\s*\d*\)?", re.I)
_YES, _NO = "yes y true 1 x ✓ ja oui si sí sim wahr vrai", "no n false 0 nein non não falsch faux"


class MeasurandReader:
    def __init__(self, records: Sequence[Record], choices: ComparisonFile) -> None:
        self._records = records
        self._choices = choices
        self._figures = Figures(records, choices.table)
        self._dates = DateReader(
            (r["date"].cell for r in records if "date" in r), choices.table.dates
        )
        self._labs: dict[str, str] = {}  # the first spelling of each
        self.notes: list[str] = []
        self.warnings = self._figures.warnings

    def read(self) -> list[Measurand]:
        groups: dict[object, tuple[str, Quantity | None, list[Record]]] = {}
        for name, nominal, record in self._results():
            # "1.10 mm" and "1.1 mm" are one measurand, as a spreadsheet would make them.
            own = _nominal(name)
            key = (own.number, own.unit.symbol) if own else name_key(name)
            groups.setdefault(key, (name, nominal, []))[2].append(record)
        if not groups:
            raise InputError(
                "the table holds no results.", "Put them in the rows below its heading."
            )
        measurands = [self._measurand(*group) for group in groups.values()]
        self.notes += ["Decimal commas."] * self._figures.numbers.uses_commas + [
            *self._figures.notes
        ]
        return measurands

    def _results(self) -> Iterator[tuple[str, Quantity | None, Record]]:
        """A measurand that is left blank is that of the row above."""
        name, nominal = "", None
        without_result, summaries = [], []
        for record in self._records:
            lab = self._lab(record)
            labels = [
                self._label(record[r])
                for r in ("measurand", "nominal")
                if r in record and record[r].cell
            ]
            if labels:
                name, nominal = labels[0], _nominal(labels[-1])
            spreads = [record[role].cell for role in UNCERTAINTIES if role in record]
            if _is_summary(lab) and name_key(lab) != name_key(self._choices.reference_lab or ""):
                summaries.append(lab)
            elif is_blank(cell := record["value"].cell):
                if any(map(starts_with_number, spreads)):
                    raise cell.error(
                        "there is an uncertainty, but no value.", "Give both, or neither."
                    )
                without_result += [lab] if cell and lab else []
            elif not lab:
                raise record["lab"].cell.error("this result has no laboratory.", "Fill it in.")
            else:
                yield name, nominal, record
        if without_result:
            self.notes.append(
                f"Some results of {listed(dict.fromkeys(without_result))} are marked as missing."
            )
        if summaries:
            self.warnings.append(
                f"The rows {listed(dict.fromkeys(summaries))} are taken as summaries and left out."
            )

    def _lab(self, record: Record) -> str:
        """NIST* is NIST, but LNE (2) may be a second measurement."""
        text = re.sub(r"\s*[*†‡⁽⁾⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+\)?$", "", record["lab"].cell.text)
        return self._labs.setdefault(name_key(text), text)

    def _label(self, field: Field) -> str:
        text, unit = without_footnote(field.cell.text), field.column.heading.unit.symbol
        if self._figures.numbers.uses_commas or re.match(r"[-+]?(0,|\d+,(\d\d?|\d{4,})\b)", text):
            text = re.sub(r"^([-+]?\d+),(\d+)(?![\d,])", r"\1.\2", text)
        return f"{text} {unit}" if unit and re.fullmatch(r"[-+]?[\d.]+", text) else text

    def _measurand(self, name: str, nominal: Quantity | None, records: list[Record]) -> Measurand:
        if len(records) > limits.RESULTS:
            cause = f"a measurand has more than the limit of {limits.RESULTS} results."
            raise records[-1]["lab"].cell.error(
                cause, "Check that the column of measurands is read."
            )
        unit = self._figures.value(records[0])[1]
        entries = self._without_ambiguous_repeats([self._entry(r, unit) for r in records], name)
        return Measurand(name, unit, nominal, tuple(entries))

    def _entry(self, record: Record, unit: Unit) -> Entry:
        value, own = self._figures.value(record)
        uncertainty = self._figures.uncertainty(record, value, own)
        cell = record["value"].cell
        if own != unit:
            if own.dimension != unit.dimension or bool(own.symbol) != bool(unit.symbol):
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
            lab=self._lab(record),
            value=value,
            uncertainty=uncertainty,
            place=(cell if uncertainty else spread).place,
            k=self._figures.coverage_factor(record),
            contributes=_flag(record, "contributes", True) and not _flag(record, "excluded", False),
            date=self._date(record),
            loop=record["loop"].cell.text if "loop" in record else "",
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

    def _without_ambiguous_repeats(self, entries: list[Entry], measurand: str) -> Iterator[Entry]:
        """A laboratory contributes once. Its other results are repeat measurements."""
        pilot = name_key(self._choices.pilot or "")
        by_lab: dict[tuple[str, str], list[Entry]] = {}
        for entry in entries:
            by_lab.setdefault((name_key(entry.lab), entry.loop), []).append(entry)
        for entry in entries:
            own = by_lab[name_key(entry.lab), entry.loop]
            if all(other.date for other in own):
                own = sorted(own, key=lambda other: other.date or datetime.date.min)
            counting = [other for other in own if other.contributes] or own[:1]
            if len(counting) > 1 and name_key(entry.lab) != pilot:
                raise InputError(
                    f"{quoted(entry.lab)} has a second "
                    f"result{f' for {quoted(measurand)}' if measurand else ''}.",
                    f'If it is the pilot\'s repeat measurement, add --pilot "{entry.lab}". '
                    "Otherwise "
                    "remove it, rename it, or check that the column of measurands is read.",
                    counting[1].place,
                )
            base = _REPEAT.fullmatch(entry.lab)
            if entry is not counting[0]:
                number = next(i for i, other in enumerate(own, 1) if other is entry)
                yield replace(
                    entry, lab=f"{entry.lab} ({number})", contributes=False, repeat_of=entry.lab
                )
            elif (
                base
                and (name_key(base[1]), entry.loop) in by_lab
                and (not entry.contributes or name_key(base[1]) == pilot)
            ):
                yield replace(entry, contributes=False, repeat_of=self._labs[name_key(base[1])])
            else:
                yield entry


def _is_summary(label: str) -> bool:
    return bool(_SUMMARY_ROW.fullmatch(re.sub(r"[\W_]", "", label.lower())))


def _nominal(text: str) -> Quantity | None:
    try:
        return parse_quantity(text)
    except InputError:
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
