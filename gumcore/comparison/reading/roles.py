"""Gives a column its role, such as "lab", "value" or "u", by its heading or by the user's word."""

import functools
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.reading.capitals import heading_of
from gumcore.comparison.reading.gathered import heads_the_files
from gumcore.errors import InputError, listed, quoted, suggestion
from gumcore.tables.cells import Cell, column_letters
from gumcore.tables.headings import Heading
from gumcore.tables.vocabulary import Vocabulary, words_of

UNCERTAINTIES = ("u", "U", "uncertainty")  # standard, expanded, and one that could be either
FIGURES = ("value", *UNCERTAINTIES)
# Those that a user can give to a column.
ROLES = [
    "lab", "measurand", "nominal", "value", "u", "U", "k", "unit", "date", "contributes",
    "excluded", "loop", "r", "dof", "replicate", "ignore",
]  # fmt: skip

# Symbols are the same in every language. Only its case tells u from U.
_UNCERTAINTY_SYMBOL = re.compile(r"([uU])_?(?:[cixdCIXD]|x_?i)?(?:\([xX]\))?")  # U, u_c, u(x)
_VALUE_SYMBOL = re.compile(r"[xyde]i?|δl")  # x, d_i or δl, as one word in lower case
_DOF_SYMBOL = re.compile(r"[νv]_?i?")  # ν or ν_i, or the v that stands for it; V is no such thing
# Those that may stand beside the words of a role, as in "Deviation d". "Lab A" is a name.
_SYMBOLS_BESIDE = {
    "value": {"x", "y", "d", "e", "i", "xi", "δl"},
    "nominal": {"l", "n", "k", "i", "ln", "lk"},
    "k": {"k"},
    "dof": {"ν", "v", "nu", "i", "eff"},
} | {role: {"u", "c", "i", "x", "d", "uc", "ui", "xi"} for role in UNCERTAINTIES}
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])")  # in "StdUnc"
_INDEX_RANGE = re.compile(r"\(\s*to \d+\)")  # what is left of "(k = 1 to 39)" without its k
_ALSO_NAMES = ("DF", "Df", "NU", "Nu")  # headings of degrees of freedom, or laboratories
_LONGEST_COMPOUND = 29  # letters
_SHORTEST_WORD = 3  # of a compound


@dataclass(frozen=True)
class Column:
    role: str  # "" if it is not known
    heading: Heading
    cell: Cell
    is_named: bool = False  # by the user

    @property
    def is_read(self) -> bool:
        return self.role not in ("", "ignore")

    @property
    def may_name_a_lab(self) -> bool:
        """Whether it only looks like degrees of freedom, as "DF", "NU 2" and "u(NU)" may."""
        words = re.findall("[A-Za-z]+", self.cell.text)
        return self.role == "dof" and not self.is_named and any(w in _ALSO_NAMES for w in words)

    @property
    def name(self) -> str:
        """The name by which --column refers to it."""
        return self.cell.text or column_letters(self.cell.column)

    @property
    def called(self) -> str:
        """The words by which a message refers to it."""
        if self.cell:
            return quoted(self.cell.text)
        return f"column {self.name}" if self.name else "the column without a heading"


class Roles:
    """Knows the headings of the vocabulary, and those that the user has named with --column."""

    def __init__(
        self,
        named: Mapping[str, Sequence[str]],
        vocabulary: Vocabulary,
        results: Collection[str] = (),
        headings: Collection[Cell] = (),
    ) -> None:
        """`results` has the texts of the rows that the user calls so, and `headings` the cells."""
        self._headings = headings
        self._results = results
        for role in named:
            if role not in ROLES:
                fix = suggestion(role, ROLES) + f"The roles are {', '.join(ROLES)}."
                raise InputError(f"{quoted(role)} is not a role that a column can have.", fix)
        self._named = {name.strip(): role for role, names in named.items() for name in names}
        self.named_roles = set(self._named.values())
        self.vocabulary = vocabulary
        self.of_label = functools.cache(self._of_label)

    def of(self, cell: Cell) -> Column:
        heading = heading_of(cell.text)
        role = self._named.get(cell.text) or self._named.get(heading.label)
        if not role and heads_the_files(cell):
            return Column("ignore", heading, cell)
        return Column(role or self.of_heading(heading), heading, cell, bool(role))

    def of_row(self, row: Sequence[Cell]) -> list[Column]:
        """Gives the columns of a row of headings.

        A name from the user that is no heading may be a column's letter. Once the user has named
        the column of a role, any other whose heading has that role is ignored.
        """
        texts = _names_in(row)
        letters = {name: role for name, role in self._named.items() if name not in texts}
        columns = []
        for column in map(self.of, row):
            if role := letters.get(column_letters(column.cell.column)):
                column = replace(column, role=role, is_named=True)
            elif not column.is_named and column.role in self.named_roles:
                column = replace(column, role="ignore")
            columns.append(column)
        return columns

    def require_found(self, row: Sequence[Cell]) -> None:
        """Refuses a name from the user that is neither a heading here nor a column's letter."""
        known = _names_in(row) | {column_letters(cell.column) for cell in row}
        for name in sorted(self._named.keys() - known):
            headings = [cell.text for cell in row if cell]
            fix = suggestion(name, headings) + f"The headings are {listed(headings, most=20)}."
            raise row[0].error(f"no column is called {quoted(name)}.", fix)

    def of_heading(self, heading: Heading) -> str:
        """Gives the role of a parsed heading. Any uncertainty that states its k counts as U."""
        role = self.of_label(heading.label)
        return "U" if role in UNCERTAINTIES and heading.k is not None else role

    def _of_label(self, label: str) -> str:
        if symbol := _UNCERTAINTY_SYMBOL.fullmatch(label):
            return symbol[1]
        if _VALUE_SYMBOL.fullmatch("".join(words_of(label))):
            return "value"
        if _DOF_SYMBOL.fullmatch(label):
            return "dof"
        if label in ("±", "+/-"):
            return "uncertainty"
        label = _INDEX_RANGE.sub("", label)
        spellings = [label, _WORD_BREAK.sub(" ", label)]
        if label.isalpha() and len(label) <= _LONGEST_COMPOUND:  # two words, as in "stdunc"
            cuts = range(_SHORTEST_WORD, len(label) - _SHORTEST_WORD + 1)
            spellings += [f"{label[:cut]} {label[cut:]}" for cut in cuts]
        return next(filter(None, map(self._of_words, spellings)), "")

    def _of_words(self, text: str) -> str:
        """Gives the role of the longest known phrase with only symbols and fillers around it."""
        words = words_of(text)
        matches = self.vocabulary.matches("result_columns", text)
        for match in sorted(matches, key=lambda match: -match.length):
            others = {*words[: match.start], *words[match.start + match.length :]}
            others -= _SYMBOLS_BESIDE.get(match.role, set())
            if all(self.vocabulary.role("result_fillers", word) for word in others):
                return match.role
        return ""

    def flag(self, cell: Cell) -> str:
        """Reads a cell as "yes" or "no". One that says neither gives an empty text."""
        word = cell.text.removesuffix(".0")
        if word in ("✓", "✔"):
            return "yes"
        return self.vocabulary.role("result_flags", word) if word.isalnum() else ""

    def is_named_heading(self, row: Sequence[Cell]) -> bool:
        """Tells whether the user has said that this row is a heading."""
        return bool(self._headings) and any(cell in self._headings for cell in row)

    def is_summary(self, text: str) -> bool:
        """Tells whether it labels what was computed from the results, as "Mean" does."""
        return text not in self._results and self.vocabulary.match("result_rows", text) is not None


def _names_in(row: Sequence[Cell]) -> set[str]:
    return {text for cell in row for text in (cell.text, heading_of(cell.text).label)}
