"""Which measurand, loop and laboratory each record belongs to, and which records are results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.records import Field, Record
from gumcore.comparison.reading.roles import UNCERTAINTIES
from gumcore.errors import InputError, listed
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.tables.numbers import NumberReader, is_blank, starts_with_number, without_marks

_SUMMARY = re.compile(
    r"\b(mean|average|median|(sub)?totals?|sum|k?crv|ref|reference|consensus|assigned|x ?(w|ref)|"
    r"birge|min|max|std ?dev|standard deviation)\b"
)


@dataclass(frozen=True)
class Labelled:
    record: Record
    lab: str
    measurand: str = ""
    nominal_text: str = ""
    nominal: Quantity | None = None
    loop: str = ""


def is_summary(text: str) -> bool:
    return bool(_SUMMARY.search(re.sub(r"[\W_]+", " ", text.lower())))


class Labels:
    def __init__(self, numbers: NumberReader, reference_lab: str) -> None:
        self._numbers = numbers
        self._reference_lab = name_key(reference_lab)
        self._labs: dict[str, str] = {}  # the first spelling of each
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def results(self, records: Sequence[Record]) -> Iterator[Labelled]:
        missing, summaries = [], []
        labelled = list(self._labelled(records))
        # A measurand may well be called "mean diameter", but not among nominal values.
        are_nominal = 2 * sum(each.nominal is not None for each in labelled) > len(labelled)
        for each in labelled:
            cell, lab = each.record["value"].cell, each.lab
            spreads = [each.record[role].cell for role in UNCERTAINTIES if role in each.record]
            if is_summary(lab) and name_key(lab) != self._reference_lab:
                summaries.append(lab)
            elif (not lab or (are_nominal and not each.nominal)) and is_summary(each.measurand):
                summaries.append(each.measurand)
            elif is_blank(cell):
                if any(map(starts_with_number, spreads)):
                    raise cell.error(
                        "there is an uncertainty, but no value.", "Give both, or neither."
                    )
                missing += [lab] if cell and lab else []
            elif not lab:
                raise each.record["lab"].cell.error("this result has no laboratory.", "Fill it in.")
            else:
                yield each
        if missing:
            self.notes.append(
                f"Some results of {listed(dict.fromkeys(missing))} are marked as missing."
            )
        if summaries:
            self.warnings.append(
                f"Left out as summaries, and not results: {listed(dict.fromkeys(summaries))}."
            )

    def _labelled(self, records: Sequence[Record]) -> Iterator[Labelled]:
        """A blank label is that of the row above, as a merged cell is saved."""
        current = Labelled({}, "")
        for record in records:
            filled = {
                role: record[role]
                for role in ("measurand", "nominal", "loop")
                if role in record and record[role].cell
            }
            if "measurand" in filled:
                name, nominal = self._name(filled["measurand"])
                if name != current.measurand:
                    current = replace(current, measurand=name, nominal_text="", nominal=nominal)
            if "nominal" in filled:
                name, nominal = self._name(filled["nominal"])
                current = replace(current, nominal_text=name, nominal=nominal)
            if "loop" in filled:
                current = replace(
                    current, loop=re.sub(r"(?i)^(loop|petal)\s*", "", filled["loop"].cell.text)
                )
            lab = without_marks(record["lab"].cell.text)
            yield replace(current, record=record, lab=self._labs.setdefault(name_key(lab), lab))

    def _name(self, field: Field) -> tuple[str, Quantity | None]:
        """A label that is a number is written with a point, and with its heading's unit."""
        text = without_marks(field.cell.text)
        if not starts_with_number(field.cell):
            return text, None
        if re.match(r"[-+]?\d+,\d|\d+ \d{3}", text) or (self._numbers.uses_commas and "." in text):
            try:
                number = self._numbers.read(field.cell)
            except InputError:
                return text, None  # it serves as a name, and no formula can use it
            text = f"{number.digits:f} {number.unit.symbol}".strip()
        if re.fullmatch(r"[-+]?[\d.]+", text):
            text = f"{text} {field.column.heading.unit.symbol}".strip()
        try:
            return text, parse_quantity(text)
        except InputError:
            return text, None
