"""Reads the laboratory, measurand and loop of each record, and leaves out what is no result."""

import contextlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.capitals import with_small_units
from gumcore.comparison.reading.records import Field, Record
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.errors import InputError, listed
from gumcore.model.quantities import Quantity, parse_quantity
from gumcore.tables.numbers import NumberReader, is_blank, starts_with_number, without_marks

# How "1,5", "1 000" and "1e-3" begin, which are written anew as plain decimals.
_NOT_PLAIN_DECIMAL = re.compile(r"[-+]?\d+,\d|\d+ \d{3}|[\d.]+[eE][-+]\d")
_PLAIN_DECIMAL = re.compile(r"[-+]?[\d.]+")
# The length or angle with which "10 mm block" and "5° wedge" begin.
_LEADING_NOMINAL = re.compile(r"[\d.]+(?: ?[nµumc]?m|[°′″'\"])(?= [^\d])")


@dataclass(frozen=True)
class Labelled:
    record: Record
    lab: str
    measurand: str = ""
    nominal_text: str = ""
    nominal: Quantity | None = None
    loop: str = ""


class Labels:
    def __init__(self, numbers: NumberReader, roles: Roles, choices: ComparisonFile) -> None:
        self._numbers = numbers
        self._roles = roles
        self._reference_lab = name_key(choices.reference_lab or "")
        self._has_replicates = choices.replicates is not None
        self._labs: dict[str, str] = {}  # the first spelling of each
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.summaries: list[Record] = []

    def results(self, records: Sequence[Record]) -> Iterator[Labelled]:
        """Gives the records that hold results. Summaries and missing results are noted instead."""
        missing, summaries = [], []
        labelled = list(self._labelled(filter(_counts, records)))
        # A measurand may well be called "mean diameter", but not among nominal values.
        are_nominal = sum(row.nominal is not None for row in labelled) > len(labelled) / 2
        for row in labelled:
            cell = row.record["value"].cell
            if summary := self._summary(row, are_nominal):
                summaries.append(summary)
                self.summaries.append(row.record)
            elif is_blank(cell):
                _refuse_lone_uncertainty(row.record)
                if cell and row.lab:
                    missing.append(row.lab)
            elif not row.lab:
                raise _no_laboratory(row.record)
            else:
                yield row
        if missing:
            self.notes.append(
                f"Some results of {listed(dict.fromkeys(missing))} are marked as missing."
            )
        if summaries:
            self.warnings.append(
                f"Left out as summaries, and not results: {listed(dict.fromkeys(summaries))}."
            )

    def _summary(self, row: Labelled, are_nominal: bool) -> str:
        """Gives the label, such as "Mean", that shows a row to be computed from the results."""
        labels = [row.lab] if name_key(row.lab) != self._reference_lab else []
        if not row.lab or (are_nominal and not row.nominal):
            labels.append(row.measurand)
        if "replicate" in row.record:
            labels.append(row.record["replicate"].cell.text)
        if "nominal" in row.record and not row.nominal:
            labels.append(row.nominal_text)
        return next(filter(self._roles.is_summary, labels), "")

    def _labelled(self, records: Iterable[Record]) -> Iterator[Labelled]:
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
                current = replace(current, loop=self._loop(filled["loop"].cell.text))
            current = replace(current, record=record, lab=self._lab(record, current))
            yield current

    def _lab(self, record: Record, above: Labelled) -> str:
        """Gives the laboratory. Only its replicates or further measurands may leave it blank."""
        lab = without_marks(record["lab"].cell.text)
        if not lab and above.record and not self._roles.is_summary(above.measurand):
            names = (record[role].cell for role in ("measurand", "nominal") if role in record)
            # With the laboratory first, the rows are grouped by it.
            is_grouped = any(name and name.column > record["lab"].cell.column > 0 for name in names)
            if is_grouped or self._has_replicates or "replicate" in record:
                return above.lab
        return self._labs.setdefault(name_key(lab), lab)

    def _loop(self, text: str) -> str:
        """Gives the A of "Loop A"."""
        first, _, rest = text.partition(" ")
        return rest if rest and self._roles.of_label(first) == "loop" else text

    def _name(self, field: Field) -> tuple[str, Quantity | None]:
        """Gives the name of a measurand, and the nominal value in it.

        A number is written with a point and with its heading's unit: 1,5 becomes "1.5 mm".
        """
        text = without_marks(field.cell.text)
        if not starts_with_number(field.cell):
            return text, None
        text = with_small_units(text)
        may_part_thousands = self._numbers.uses_commas and "." in text
        if _NOT_PLAIN_DECIMAL.match(text) or may_part_thousands:
            try:
                number = self._numbers.read(field.cell)
            except InputError:
                return text, None  # it serves as a name, and no formula can use it
            text = f"{number.digits:f} {number.unit.symbol}".strip()
        if _PLAIN_DECIMAL.fullmatch(text):
            text = f"{text} {field.column.heading.unit.symbol}".strip()
        return text, nominal_in(text)


def nominal_in(name: str) -> Quantity | None:
    """Reads a name as a quantity: all of it, or else the start of one such as "10 mm block"."""
    texts = [name]
    if start := _LEADING_NOMINAL.match(name):
        texts.append(start[0])
    for text in texts:
        with contextlib.suppress(InputError):
            return parse_quantity(text)
    return None


def _counts(record: Record) -> bool:
    """A result that is merged over several rows of its laboratory counts once."""
    labels = (record[role].cell for role in ("lab", "measurand", "nominal") if role in record)
    is_new = any(
        cell and not cell.is_merged and cell.row == record["value"].cell.row for cell in labels
    )
    return is_new or not record["value"].cell.is_merged


def _refuse_lone_uncertainty(record: Record) -> None:
    """Refuses an uncertainty without a value, unless it serves other results as well."""
    spreads = [record[role] for role in UNCERTAINTIES if role in record]
    if any(starts_with_number(f.cell) and not (f.is_shared or f.cell.is_merged) for f in spreads):
        cause = "there is an uncertainty, but no value."
        raise record["value"].cell.error(cause, "Give both, or neither.")


def _no_laboratory(record: Record) -> InputError:
    return record["lab"].cell.error(
        "this result has no laboratory.",
        "Fill it in. If it is a replicate of the result above, add --replicates mean.",
    )
