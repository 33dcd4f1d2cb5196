"""The values over which a quantity is varied, as they are typed for a sweep or a claim."""

from gumcore.tables.typed import with_points
from gumcore.web.tasks.budget.form import unit_in


def as_on_the_command_line(typed: list[str], unit: str) -> list[str]:
    """With decimal points, and in `unit` if none of them has its own."""
    respelt, doubt = with_points(typed)
    # A comma that could mark thousands stays, and the library refuses it by name.
    values = typed if doubt else respelt
    if any(map(unit_in, values)):  # the library gives the unit of one to the others
        return values
    return [*values[:-1], f"{values[-1]} {unit}".strip()]
