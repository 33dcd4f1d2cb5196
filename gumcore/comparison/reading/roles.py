"""What a heading says that its column is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.errors import InputError, listed, quoted, suggestion
from gumcore.tables.cells import Cell, column_letters
from gumcore.tables.headings import Heading, parse_heading

UNCERTAINTIES = ("u", "U", "uncertainty")  # standard, expanded, and one that could be either

_UNC = "(unc|uncert|uncertainty|uncertainties|u)"
_WORDS = {
    "lab": "labs?|laborator(y|ies|io|ium)|laboratoire|labor|participants?|nmis?|institutes?|"
    "(lab|laboratory|participant)(name|code|id)|organi[sz]ation",
    "measurand": "measurands?|art[ei]facts?|items?|samples?|positions?|faces|quantity|points?|"
    "(gauge|angle)?blocks?|gauges?|material",
    "nominal": "nominal(values?|lengths?|angles?|sizes?|positions?)?",
    "value": "[xyde]i?|(measured|reported|measurement)?(values?|results?)|means?|errors?|"
    "deviations?(fromnominal(length|value|angle)?)?|dev|estimate|δl",
    "u": f"(combined)?(standard|std|stand|st){_UNC}u?|combined{_UNC}|{_UNC}(standard|std)",
    "U": f"(expanded|exp){_UNC}u?|{_UNC}(expanded|exp)|expanded",
    "uncertainty": "unc|uncert|uncertainty|uncertainties|(measurement|reported)uncertainty|mu",
    "k": "k|coveragefactork?|kfactor",
    "unit": "units?",
    "date": "dates?|month|dateofmeasurement|measurementdate|measured(on)?",
    "contributes": "contributes?|contributing|included?|use|used|inkcrv",
    "excluded": "excluded?",
    "loop": "loop|petal",
    "r": "rbetweenloops|loopcorrelation",
    "ignore": "(effective)?degreesoffreedom|dof|df|[νv](eff)?|nu(eff)?|comments?|notes?|remarks?|"
    "methods?|country|no|nr|index|unnamed0",
}
_PATTERNS = {role: re.compile(words) for role, words in _WORDS.items()}
_SYMBOL = re.compile(r"([uU])_?(?:[cixd]|x_?i)?")
ROLES = [role for role in _WORDS if role != "uncertainty"]


@dataclass(frozen=True)
class Column:
    role: str  # "" if it is not known
    heading: Heading
    cell: Cell
    is_named: bool = False  # by the user


class Roles:
    """The usual headings, and those that the user has named."""

    def __init__(self, named: Mapping[str, Sequence[str]]) -> None:
        for role in named:
            if role not in ROLES:
                fix = suggestion(role, ROLES) + f"The roles are {', '.join(ROLES)}."
                raise InputError(f"{quoted(role)} is not a role that a column can have.", fix)
        self._named = {name.strip(): role for role, names in named.items() for name in names}

    def of(self, cell: Cell) -> Column:
        heading = parse_heading(cell.text)
        role = self._named.get(cell.text) or self._named.get(heading.label)
        return Column(role or role_of(heading), heading, cell, bool(role))

    def of_row(self, row: Sequence[Cell]) -> list[Column]:
        """A name that is no heading may be a column's letter. What is named takes precedence."""
        texts = {text for cell in row for text in (cell.text, parse_heading(cell.text).label)}
        letters = {name: role for name, role in self._named.items() if name not in texts}
        taken = set(self._named.values())
        columns = []
        for column in map(self.of, row):
            if role := letters.get(column_letters(column.cell.column)):
                column = replace(column, role=role, is_named=True)
            elif not column.is_named and column.role in taken:
                column = replace(column, role="ignore")
            columns.append(column)
        return columns

    def require_found(self, row: Sequence[Cell]) -> None:
        known = {text for cell in row for text in (cell.text, parse_heading(cell.text).label)}
        for name in self._named.keys() - known - {column_letters(cell.column) for cell in row}:
            headings = [cell.text for cell in row if cell]
            fix = suggestion(name, headings) + f"The headings are {listed(headings, most=20)}."
            raise row[0].error(f"no column is called {quoted(name)}.", fix)


def role_of(heading: Heading) -> str:
    """Only its case tells u from U."""
    symbol = _SYMBOL.fullmatch(heading.label)
    role = (
        symbol[1]
        if symbol
        else next((r for r, p in _PATTERNS.items() if p.fullmatch(heading.word)), "")
    )
    if role in UNCERTAINTIES and heading.k is not None:
        return "U"
    return role
