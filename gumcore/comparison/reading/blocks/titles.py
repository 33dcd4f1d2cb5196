"""Reads what the titles of a table say of its figures, as "Expanded uncertainties in nm" does.

The subject of a title is the kind of figure that it names: "value", "nominal" or an uncertainty.
"""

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
    r"""(?<!\S)[(\[](?:(?:in|en|em)\ )?([^()\[\]]+)[)\]]  # "(nm)" or "(in nm)",
      | (?:\b(?:in|en|em)\ |(?<!\S)/\ ?|(?<=[a-z]{4})/)   # "in nm", "/ nm" or "length/nm",
        ([^\s,;:()]+)
      | ,\ (\S+)$                                         # or ", nm" at the end
    """,
    re.VERBOSE,
)
# What only looks like a unit: "(d)", "in a", "in 2014" and "(100 mm)".
_NO_UNIT = re.compile(r"[a-fh-ln-rt-zU]|\d[\d.,]*( .*)?")
_INDEX_RANGE = re.compile(r"\bk ?= ?\d+ ?(to\b|\.\.|…)")  # as in "positions k = 1 to 39"
_CAPTION_NUMBER = re.compile(r"[a-z]?\d+[a-z]?|[ivx]+|[a-h]")  # 5, a5, 5a, iv or b, in lower case
_DOTTED_NUMBER = re.compile(r"\w*\d[\w.-]*")  # all of the 5.1 in "Table 5.1"
_LONGEST_UNIT_IN_A_SENTENCE = 6  # characters; a longer one is likelier an ordinary word
_LONGEST_NOMINAL_TITLE = 19  # characters of one such as "100 mm steel"
_FAR = 99  # words


class Titles:
    """What the lines around one table say. Where two speak of one thing, the earlier counts."""

    def __init__(self, lines: Sequence[Cell], footnotes: Sequence[Cell], roles: Roles) -> None:
        self.lines = [line for line in lines if line]
        self._all = [*self.lines, *footnotes]
        self._roles = roles
        # By subject. That is "other" if the words before a unit name none, and also "alone" if
        # there are hardly any words, as in "(nm)".
        self._units: dict[str, Unit] = {}
        for line in self._all:
            self._units = self._units_in(line) | self._units
        self.line_with_role = next((line for line in self.lines if role_in(line, roles)), None)
        self.role = role_in(self.line_with_role, roles) if self.line_with_role else ""

    def says(self, what: str) -> bool:
        return any(says(line, what, self._roles) for line in self.lines)

    @functools.cached_property
    def kind_of_uncertainty(self) -> str:
        """The one of UNCERTAINTIES that the lines speak of, or an empty text."""
        return _kind([_kind(_subjects_of(line, self._roles)) for line in self._all])

    @functools.cached_property
    def k(self) -> float | None:
        """The coverage factor, if the lines state just one and name no standard uncertainty."""
        lines = (line.text for line in self._all if not _INDEX_RANGE.search(line.text))
        stated = {heading_of(line[-200:]).k for line in lines} - {None}
        return stated.pop() if len(stated) == 1 and self.kind_of_uncertainty != "u" else None

    def unit_of(self, subject: str) -> Unit:
        return self._units.get(_without_kind(subject), NO_UNIT)

    def unit_of_matrix(self, role: str) -> Unit:
        """Gives the unit of a matrix. All its figures are of one kind, so no subject is needed."""
        unit = self.unit_of(role)
        return unit if unit.symbol else self.unit_of("other" if role == "value" else "alone")

    def applied(self, records: Iterable[Record], options: TableOptions) -> list[Record]:
        """Gives records the units and the k that neither their headings nor the options state."""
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
        """`of_value` is the unit in the heading of the values, or None if a column gives units."""
        heading = column.heading
        if not heading.unit.symbol and self._may_give_units(options, of_value):
            heading = replace(heading, unit=self.unit_of(column.role))
        if column.role in ("U", "uncertainty") and heading.k is None and options.k is None:
            if self.k != 1 and self.kind_of_uncertainty != "u":
                heading = replace(heading, k=self.k)
            elif column.role == "uncertainty":
                heading = replace(heading, k=1.0)
        return replace(column, heading=heading)

    def _may_give_units(self, options: TableOptions, of_value: Unit | None) -> bool:
        """A title that is overruled about the values is no guide to their uncertainties."""
        if of_value is None:
            return False
        in_title = self.unit_of("value")
        if not in_title.symbol:
            return True
        return not options.unit and (not of_value.symbol or of_value == in_title)

    def _units_in(self, line: Cell) -> dict[str, Unit]:
        """Gives the units that one line states, by their subjects."""
        column = _as_heading(line, self._roles)
        if column.role:  # such as "x / nm", in the corner
            unit = column.heading.unit
            return {_without_kind(column.role): unit} if unit.symbol else {}
        units = self._units_in_sentence(with_small_units(line.text))
        # In "uncertainties of the results in nm", it is they that are in nm.
        if role_in(line, self._roles) in UNCERTAINTIES and "uncertainty" not in units:
            unit = units.get("value") or units.get("other") or NO_UNIT
            if unit.symbol:
                units["uncertainty"] = unit
        return units

    def _units_in_sentence(self, text: str) -> dict[str, Unit]:
        """A unit belongs to the last subject before it, but "Values and u in nm" gives both one."""
        units: dict[str, Unit] = {}
        for start, unit in self._placed_units(text):
            before = _subjects(text[:start], self._roles)
            subject = before[-1] if before else "other"
            if subject in UNCERTAINTIES and "value" in before and not unit.is_ratio:
                units.setdefault("value", unit)
            units.setdefault(_without_kind(subject), unit)
            if not before and len(words_of(text[:start])) < 2:
                units.setdefault("alone", unit)
        return units

    def _placed_units(self, text: str) -> Iterator[tuple[int, Unit]]:
        """Gives each unit in a sentence, with its position."""
        for match in _UNIT.finditer(text):
            in_brackets, after_in, after_comma = match.groups()
            written = (in_brackets or after_in or after_comma).rstrip(".")
            if self._roles.vocabulary.role("result_captions", written) == "seconds":
                if self.says("angle"):  # and so they are not those of time
                    yield match.start(), parse_unit("arcsec")
                continue
            unit = heading_of(f"x [{written}]").unit
            ends_a_clause = bool(in_brackets) or not text[match.end() :].strip(" .")
            is_plausible = ends_a_clause or len(unit.symbol) <= _LONGEST_UNIT_IN_A_SENTENCE
            if unit.symbol and is_plausible and not _NO_UNIT.fullmatch(unit.symbol):
                yield match.start(), unit


def _without_kind(subject: str) -> str:
    """Standard and expanded uncertainties have the same unit."""
    return "uncertainty" if subject in UNCERTAINTIES else subject


def says(line: Cell, what: str, roles: Roles) -> bool:
    """Tells whether a line has a phrase that the vocabulary lists under `what`."""
    return any(m.role == what for m in roles.vocabulary.matches("result_captions", line.text))


def is_derived(line: Cell, roles: Roles) -> bool:
    """Tells whether it is the title of other figures than results: "Degrees of equivalence".

    A reference value counts only if it is named before any result is.
    """
    starts = {
        (section, match.role): match.start
        for section in ("result_captions", "result_columns")
        for match in reversed(list(roles.vocabulary.matches(section, line.text)))
    }
    reference = starts.get(("result_captions", "reference"))
    comes_first = reference is not None and reference <= starts.get(
        ("result_columns", "value"), _FAR
    )
    return comes_first or ("result_captions", "derived") in starts


def role_in(line: Cell, roles: Roles) -> str:
    """Tells whether it is the title of values or of uncertainties, by which it names first."""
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
    """Gives the 5a of "Table 5a: …", and an empty text for a line that is no caption."""
    first, number, *_ = *words_of(line.text[:40]), "", ""
    is_number = _CAPTION_NUMBER.fullmatch(number)
    if not is_number or roles.vocabulary.role("result_captions", first) != "caption":
        return ""
    whole = _DOTTED_NUMBER.search(line.text[:20])
    return whole[0].rstrip(".-") if whole else number


def names_a_loop(line: Cell, roles: Roles) -> bool:
    return roles.of_label(line.text.partition(" ")[0]) == "loop"


def names_a_block(line: Cell, roles: Roles) -> bool:
    """Tells whether it is the title of a part of the results, as "Loop A" and "100 mm" are."""
    is_nominal = starts_with_number(line) and len(line.text) <= _LONGEST_NOMINAL_TITLE
    return is_nominal or names_a_loop(line, roles)


def _kind(subjects: Sequence[str]) -> str:
    """Gives the first "u" or "U" among the subjects, since these say more than "uncertainty"."""
    for subject in subjects:
        if subject in ("u", "U"):
            return subject
    return "uncertainty" if "uncertainty" in subjects else ""


def _subjects(text: str, roles: Roles) -> list[str]:
    """Gives the kinds of figure that a sentence names, in its order."""
    matches = roles.vocabulary.matches("result_columns", text)
    kept: list[Match] = []
    for match in sorted(matches, key=lambda match: (match.start, -match.length)):
        gap = match.start - (kept[-1].start + kept[-1].length) if kept else _FAR
        # In "deviation from the nominal length in nm", the deviation is in nm.
        is_attribute = match.role == "nominal" and 0 < gap <= 2 and kept[-1].role == "value"
        if is_attribute and "," not in text:
            kept[-1] = kept[-1]._replace(length=kept[-1].length + gap + match.length)
        elif gap >= 0 and match.role in (*FIGURES, "nominal"):
            kept.append(match)
    return [match.role for match in kept]
