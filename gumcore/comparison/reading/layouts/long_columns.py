"""Whether the columns of a long table have the roles that it needs, and what to ask if not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gumcore.comparison.reading.questions import OpenChoiceError, Option
from gumcore.comparison.reading.roles import ROLES, UNCERTAINTIES, Column, Roles
from gumcore.errors import InputError, listed, quoted
from gumcore.tables.cells import Cell, Row, column_letters
from gumcore.tables.numbers import is_blank, starts_with_number

Filled = tuple[Column, list[Cell]]


def with_evident_lab(columns: Sequence[Column], body: Sequence[Row]) -> list[Column]:
    """Names under a blank corner are those of the laboratories, if no other column is."""
    first, *others = columns
    roles = {column.role for column in columns}
    names = [row[0] for row in body if row[0]]
    is_blank_corner = not first.cell and not first.role and bool(names) and not _are_figures(names)
    if is_blank_corner and "value" in roles and "lab" not in roles:
        first = replace(first, role="lab")
    return [first, *others]


def require_roles(
    columns: Sequence[Column], body: Sequence[Row], roles: Roles, needs_uncertainties: bool
) -> None:
    _refuse_doubles(columns)
    unknown = list(_unknown(columns, body))
    present = {column.role for column in columns}
    missing = [role for role in ("lab", "value") if role not in present]
    spare = [(column, cells) for column, cells in unknown if not _are_flags(column, cells, roles)]
    figures = [column for column, cells in spare if _are_figures(cells) and not _counts_rows(cells)]
    has_spreads = any("±" in cell.text or "+/-" in cell.text for row in body[:20] for cell in row)
    lacks_u = present.isdisjoint(UNCERTAINTIES) and not has_spreads
    if lacks_u and needs_uncertainties and len(figures) > missing.count("value"):
        missing.append("u")
    if missing:
        raise _unnamed(missing, spare or unknown, figures, columns)
    for column, cells in unknown:
        if _are_flags(column, cells, roles):
            raise _unknown_flags(column)
        if any(roles.of_label(word) == "unit" for word in column.heading.label.split()):
            raise _unknown_units(column, cells[0])


def _unknown(columns: Sequence[Column], body: Sequence[Row]) -> Iterator[Filled]:
    for index, column in enumerate(columns):
        cells = [row[index] for row in body if not is_blank(row[index])] if not column.role else []
        if cells:
            yield column, cells


def _are_figures(cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(starts_with_number, cells)) > len(cells)


def _counts_rows(cells: Sequence[Cell]) -> bool:
    return len(cells) > 2 and all(cell.text == str(n) for n, cell in enumerate(cells, 1))


def _are_flags(column: Column, cells: Sequence[Cell], roles: Roles) -> bool:
    """Passing over a column that marks the excluded results would change the reference value."""
    return bool(column.cell) and all(map(roles.flag, cells))


def _refuse_doubles(columns: Sequence[Column]) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        role = column.role
        may_repeat = role in ("", "ignore") or (role == "measurand" and column.is_named)
        if role in seen and not may_repeat:
            first, option = seen[role], role if role in ROLES else "u"
            cause = f"both {first.called} and {column.called} look like the {role}."
            fix = f"Choose one with --column {option}=HEADING, or by its letter."
            if column.is_named:
                raise column.cell.error(cause, fix)
            answers = [_naming(option, first, columns)]
            if role == "measurand":
                answers.append(_naming(role, column, columns))
                fix += " If they name the measurand together, give both."
            elif role == "uncertainty":
                answers.append(_naming("ignore", column, columns))
            raise OpenChoiceError(cause, fix, column.cell.place, *answers)
        seen[role] = column


def _naming(role: str, column: Column, columns: Sequence[Column]) -> Option:
    is_unique = [other.cell.text for other in columns].count(column.cell.text) == 1
    name = column.name if is_unique else column_letters(column.cell.column)
    return "column", f"{role}={name}"


def _unnamed(
    missing: Sequence[str],
    unknown: Sequence[Filled],
    figures: Sequence[Column],
    columns: Sequence[Column],
) -> InputError:
    """The likeliest order is the usual one: the laboratory, its value, and the uncertainty."""
    cause = f"no column is known to be the {' or the '.join(missing)}"
    if headings := [column.cell.text for column in columns if column.cell and not column.role]:
        subject = "headings {} are" if headings[1:] else "heading {} is"
        cause += f", and the {subject.format(listed(headings))} not known"
    fix = f"Name them with {' '.join(f'--column {role}=HEADING' for role in missing)}."
    if "u" in missing:
        fix += " An expanded uncertainty is U, and one that is not needed is ignore."
    place = next((c for c in columns if not c.role), columns[0]).cell.place

    names = [column for column, _ in unknown if column not in figures]
    rest = [*figures, *(c for c in columns if not c.role and c not in (*figures, *names))]
    answers = []
    for role in missing:
        pool = names if role == "lab" and names else rest
        if not pool:
            return InputError(cause + ".", fix, place)
        answers.append(_naming(role, pool.pop(0), columns))
    return OpenChoiceError(cause + ".", fix, place, *answers)


def _unknown_flags(column: Column) -> InputError:
    return OpenChoiceError(
        f"the column {column.called} holds only yes or no, and its heading is not known.",
        f'If it marks the results that count, add --column "contributes={column.name}"; '
        f'otherwise --column "ignore={column.name}".',
        column.cell.place,
        ("column", f"contributes={column.name}"),
    )


def _unknown_units(column: Column, example: Cell) -> InputError:
    return column.cell.error(
        f"the column {column.called} seems to give units, such as {quoted(example.text)}.",
        "Put them in the cells or headings of the figures, "
        f'or add --column "ignore={column.name}".',
    )
