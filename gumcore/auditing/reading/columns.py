"""Describes the columns of a budget, each with its role: "source", "u", "sensitivity" and so on."""

from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.errors import quoted
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Cell, column_letters

# The roles from which a contribution can be worked out. A "spread" is a limit or an expanded
# uncertainty, which is still to be divided, and "proportional" is the b of Q[a, b L].
GIVE_CONTRIBUTION = {"spread", "u", "contribution", "proportional", "square"}
# The steps from a limit to the square of a contribution.
CHAIN = ("spread", "divisor", "u", "sensitivity", "contribution", "proportional", "square")
# All that hold figures. "fourth" is a term u⁴/ν of the Welch–Satterthwaite formula.
OF_FIGURES = ("estimate", *CHAIN, "type_b", "fourth", "share", "dof")


@dataclass(frozen=True)
class Column:
    heading: Cell
    role: str = ""
    unit: Unit = NO_UNIT
    k: float | None = None
    spread_is: str = ""  # "half-width" or "expanded", where its heading says so
    evidence: str = "heading"  # or "user", "arithmetic", "content"


def indices_of(columns: Sequence[Column], *roles: str) -> list[int]:
    """Gives the positions of the columns that have these roles, in the order of the roles."""
    return [i for role in roles for i, column in enumerate(columns) if column.role == role]


def guessed(columns: Sequence[Column]) -> dict[str, str]:
    """Gives the roles that only the arithmetic has found, each with the name of its column."""
    return {
        column.role: column.heading.text or column_letters(column.heading.column)
        for column in columns
        if column.evidence == "arithmetic"
    }


def described(columns: Sequence[Column]) -> str:
    """Says which column has which role, so that the user can correct it."""

    def named(heading: Cell) -> str:
        return quoted(heading.text) if heading else f"column {column_letters(heading.column)}"

    used = [column for column in columns if column.role not in ("", "ignore", "group")]
    text = ", ".join(f"{column.role} from {named(column.heading)}" for column in used)
    if roles := ", ".join(guessed(used)):
        text += f"; the headings of {roles} are not known, so the arithmetic has found them"
    return text
