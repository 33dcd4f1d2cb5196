"""What the titles and the caption of a table say of its figures."""

import functools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gumcore.comparison.reading.capitals import heading_of, with_small_units
from gumcore.comparison.reading.records import Record
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Column, Roles
from gumcore.comparison.schema import TableOptions
from gumcore.model.units import NO_UNIT, Unit, parse_unit
from gumcore.tables.cells import Cell
from gumcore.tables.numbers import starts_with_number
from gumcore.tables.vocabulary import Match, words_of

# Where a unit may stand: "(nm)" or "(in nm)", "in nm" or "/ nm", and ", nm" at the end.
_UNIT = re.compile(
    r"(?<!\S)[(\[](?:(?:in|en|em) )?([^()\[\]]+)[)\]]"
    r"|(?:\b(?:in|en|em) |(?<!\S)/ ?|(?<=[a-z]{4})/)([^\s,;:()]+)"
    r"|, (\S+)$"
)
_NO_UNIT = re.compile(r"[a-fh-ln-rt-zU]|\d[\d.,]*( .*)?")  # "(d)", "in a", "in 2014", "(100 mm)"
_INDEX_RANGE = re.compile(r"\bk ?= ?\d+ ?(to\b|\.\.|…)")  # as in "positions k = 1 to 39"


class Titles:
    """Of two lines that speak of one thing, the earlier counts."""

    def __init__(self, lines: Sequence[Cell], footnotes: Sequence[Cell], roles: Roles) -> None:
        self.lines = [line for line in lines if line]
        self._all = [*self.lines, *footnotes]
        self._roles = roles
        self._units: dict[str, Unit] = {}  # by subject; "other" if it is not known, "alone" if none
        for line in self._all:
            self._units = self._units_in(line) | self._units
        self.line_with_role = next((line for line in self.lines if role_in(line, roles)), None)
        self.role = role_in(self.line_with_role, roles) if self.line_with_role else ""

    def says(self, what: str) -> bool:
        return any(says(line, what, self._roles) for line in self.lines)

    @functools.cached_property
    def kind_of_uncertainty(self) -> str:
        """One of UNCERTAINTIES, or empty if they speak of none."""
        return _kind([_kind(_subjects_of(line, self._roles)) for line in self._all])

    @functools.cached_property
    def k(self) -> float | None:
        """None if they state none or several, or speak of standard uncertainties."""
        lines = (line.text for line in self._all if not _INDEX_RANGE.search(line.text))
        stated = {heading_of(line[-200:]).k for line in lines} - {None}
        return stated.pop() if len(stated) == 1 and self.kind_of_uncertainty != "u" else None

    def unit_of(self, subject: str) -> Unit:
        return self._units.get("uncertainty" if subject in UNCERTAINTIES else subject, NO_UNIT)

    def unit_of_matrix(self, role: str) -> Unit:
        """Over figures of one kind, a unit needs no subject."""
        unit = self.unit_of(role)
        return unit if unit.symbol else self.unit_of("other" if role == "value" else "alone")

    def applied(self, records: Iterable[Record], options: TableOptions) -> list[Record]:
        """With the units and the k that neither their headings nor the options give."""
        if not self._units and not self.k and not self.kind_of_uncertainty:
            return list(records)
        qualified = functools.cache(functools.partial(self._qualified, options))
        result: list[Record] = []
        for record in records:
            of_value = None if "unit" in record else record["value"].column.heading.unit
            figures = {
                role: replace(field, column=qualified(field.column, of_value))
                for role, field in record.items()
                if role in FIGURES
            }
            result.append({**record, **figures})
        return result

    def _qualified(self, options: TableOptions, column: Column, of_value: Unit | None) -> Column:
        heading, stated = column.heading, self.unit_of("value")
        # A title that is wrong about the values is no guide to their uncertainties.
        is_stale = of_value is None or (of_value.symbol and stated.symbol and of_value != stated)
        if not (heading.unit.symbol or is_stale or (options.unit and stated.symbol)):
            heading = replace(heading, unit=self.unit_of(column.role))
        if column.role in ("U", "uncertainty") and heading.k is None and options.k is None:
            if self.k != 1 and self.kind_of_uncertainty != "u":
                heading = replace(heading, k=self.k)
            elif column.role == "uncertainty":
                heading = replace(heading, k=1.0)
        return replace(column, heading=heading)

    def _units_in(self, line: Cell) -> dict[str, Unit]:
        """Each belongs to the last subject before it. "Values and u in nm" gives both one."""
        column = _as_heading(line, self._roles)
        if column.role:  # such as "x / nm", in the corner
            subject = "uncertainty" if column.role in UNCERTAINTIES else column.role
            return {subject: column.heading.unit} if column.heading.unit.symbol else {}
        units: dict[str, Unit] = {}
        text = with_small_units(line.text)
        for start, unit in self._placed_units(text):
            before = _subjects(text[:start], self._roles)
            subject = before[-1] if before else "other"
            if subject in UNCERTAINTIES and "value" in before and not unit.is_ratio:
                units.setdefault("value", unit)
            if subject in UNCERTAINTIES:
                subject = "uncertainty"
            units.setdefault(subject, unit)
            if not before and len(words_of(text[:start])) < 2:
                units.setdefault("alone", unit)
        # In "uncertainties of the results in nm", it is they that are in nm.
        if role_in(line, self._roles) in UNCERTAINTIES and "uncertainty" not in units:
            unit = units.get("value") or units.get("other") or NO_UNIT
            units = units | {"uncertainty": unit} if unit.symbol else units
        return units

    def _placed_units(self, text: str) -> Iterator[tuple[int, Unit]]:
        for match in _UNIT.finditer(text):
            written = (match[1] or match[2] or match[3]).rstrip(".")
            if self._roles.vocabulary.role("result_captions", written) == "seconds":
                if self.says("angle"):  # and so they are not those of time
                    yield match.start(), parse_unit("arcsec")
                continue
            unit = heading_of(f"x [{written}]").unit
            ends_a_clause = bool(match[1]) or not text[match.end() :].strip(" .")
            is_plausible = ends_a_clause or len(unit.symbol) < 7
            if unit.symbol and is_plausible and not _NO_UNIT.fullmatch(unit.symbol):
                yield match.start(), unit


def says(line: Cell, what: str, roles: Roles) -> bool:
    return any(m.role == what for m in roles.vocabulary.matches("result_captions", line.text))


def is_derived(line: Cell, roles: Roles) -> bool:
    """Whether it is the title of what was computed from the results, or led to them."""
    starts = {
        (section, match.role): match.start
        for section in ("result_captions", "result_columns")
        for match in reversed(list(roles.vocabulary.matches(section, line.text)))
    }
    reference = starts.get(("result_captions", "reference"))
    comes_first = reference is not None and reference <= starts.get(("result_columns", "value"), 99)
    return comes_first or ("result_captions", "derived") in starts


def role_in(line: Cell, roles: Roles) -> str:
    """Whether it is the title of values or of uncertainties: that which it names first."""
    subjects = [subject for subject in _subjects_of(line, roles) if subject in FIGURES]
    return "value" if subjects[:1] == ["value"] else _kind(subjects)


def _as_heading(line: Cell, roles: Roles) -> Column:
    """A caption may be no more than a heading: "Table 2: U / nm"."""
    text = line.text.split(" ", 2)[-1] if caption_number(line, roles) else line.text
    return roles.of(replace(line, text=text.strip(" .:–-")))


def _subjects_of(line: Cell, roles: Roles) -> list[str]:
    role = _as_heading(line, roles).role
    return [role] if role else _subjects(line.text, roles)


def caption_number(line: Cell, roles: Roles) -> str:
    """The 5a of "Table 5a: …". It is empty for a line that is no caption."""
    first, number, *_ = *words_of(line.text[:40]), "", ""
    is_number = re.fullmatch(r"[a-z]?\d+[a-z]?|[ivx]+|[a-h]", number)
    if not is_number or roles.vocabulary.role("result_captions", first) != "caption":
        return ""
    whole = re.search(r"\w*\d[\w.-]*", line.text[:20])  # of "Table 5.1" too
    return whole[0].rstrip(".-") if whole else number


def names_a_loop(line: Cell, roles: Roles) -> bool:
    return roles.of_label(line.text.partition(" ")[0]) == "loop"


def names_a_block(line: Cell, roles: Roles) -> bool:
    """Such as "Loop A" or "100 mm"."""
    return names_a_loop(line, roles) or (starts_with_number(line) and len(line.text) < 20)


def _kind(subjects: Sequence[str]) -> str:
    kinds = [subject for subject in subjects if subject in UNCERTAINTIES]
    return min(kinds, key=lambda kind: kind == "uncertainty", default="")


def _subjects(text: str, roles: Roles) -> list[str]:
    """The kinds of figure that a sentence names, in its order."""
    matches = roles.vocabulary.matches("result_columns", text)
    kept: list[Match] = []
    for match in sorted(matches, key=lambda match: (match.start, -match.length)):
        gap = match.start - (kept[-1].start + kept[-1].length) if kept else 99
        # In "deviation from the nominal length in nm", the deviation is in nm.
        is_attribute = match.role == "nominal" and 0 < gap <= 2 and kept[-1].role == "value"
        if is_attribute and "," not in text:
            kept[-1] = kept[-1]._replace(length=kept[-1].length + gap + match.length)
        elif gap >= 0 and match.role in (*FIGURES, "nominal"):
            kept.append(match)
    return [match.role for match in kept]
