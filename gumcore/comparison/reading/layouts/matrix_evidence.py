"""What shows that a matrix holds values or uncertainties, and which two belong together."""

import re
from collections.abc import Iterator, Sequence

from gumcore.comparison.reading.layouts.matrix_shape import Matrix, are_replicates
from gumcore.comparison.reading.layouts.matrix_uncertainty_rows import has_uncertainty_rows
from gumcore.comparison.reading.records import PLUS_MINUS, SIDES, are_numbers
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Roles
from gumcore.tables.cells import Cell


def has_uncertainties(matrix: Matrix, roles: Roles) -> bool:
    """Beside its values, so that it needs no second matrix."""
    others = (c for index, c in enumerate(matrix.columns) if index != matrix.side)
    return (
        has_uncertainty_rows(matrix.body, matrix.side, roles)
        or any(column.role in UNCERTAINTIES for column in others)
        or any(PLUS_MINUS.fullmatch(row[i].text) for row in matrix.body[:20] for i in matrix.across)
    )


def has_only_rows_of_u(matrix: Matrix, roles: Roles) -> bool:
    """Under rows that have plain names, and not such as "x" or "PTB value"."""
    names = (cell for cell in matrix.side_labels if not roles.is_summary(cell.text))
    return has_uncertainty_rows(matrix.body, matrix.side, roles) and not any(
        "value" in _roles_of_words(cell, roles) for cell in names
    )


def _roles_of_words(cell: Cell, roles: Roles) -> set[str]:
    label = roles.of(cell).heading.label
    return {roles.of_label(word) for word in (label, *re.split(r"[\s_()]+", label))}


def holds_values(matrix: Matrix, roles: Roles, needs_uncertainties: bool) -> bool:
    """Whether it is a matrix of values, and not a long table whose headings are not known."""
    first, second, *others = ([row[i] for row in matrix.body] for i in matrix.across)
    if matrix.may_lack_a_heading or roles.named_roles.intersection(FIGURES):
        return False
    if not any(map(are_numbers, (first, second, *others))):
        return False
    if are_numbers(matrix.top_labels) or are_replicates(matrix.top_labels, roles):
        return True
    if any(_roles_of_words(cell, roles).intersection(UNCERTAINTIES) for cell in matrix.top_labels):
        return False
    if not needs_uncertainties or len(others) > 1 or SIDES.get(matrix.corner.role) == "measurand":
        return True
    values, spreads = _roughly(first), _roughly(second)
    return not (values and spreads and 0 < min(spreads) <= max(spreads) < max(map(abs, values)))


def _roughly(cells: Sequence[Cell]) -> list[float]:
    """Good enough to choose which question to ask."""
    texts = (cell.text.replace(",", ".").replace("−", "-") for cell in cells)
    return [float(text) for text in texts if re.fullmatch(r"-?\d+(\.\d+)?([eE]-?\d)?", text)]


def of_uncertainties(matrices: Sequence[Matrix]) -> list[Matrix]:
    """By their titles. Both of a pair may begin alike: "Results" and "Results: uncertainties"."""
    titled = [matrix for matrix in matrices if matrix.titles.role in UNCERTAINTIES]
    mentioned = [matrix for matrix in matrices if matrix.titles.kind_of_uncertainty]
    are_all_titled = all(matrix.titles.role for matrix in matrices)
    return titled or (mentioned if are_all_titled and 2 * len(mentioned) == len(matrices) else [])


def pairs(matrices: Sequence[Matrix], spreads: Sequence[Matrix]) -> Iterator[tuple[Matrix, Matrix]]:
    """Each matrix of uncertainties, with the likeliest of values that has its labels."""
    free = [matrix for matrix in matrices if matrix not in spreads]
    # Where the first of all holds uncertainties, each stands before its values.
    direction = -1 if matrices and matrices[0] in spreads else 1
    for spread in spreads:
        ranks = {m: _rank(m, spread, direction) for m in free if m.is_twin_of(spread)}
        if ranks:
            values = min(ranks, key=ranks.__getitem__)
            free.remove(values)
            yield values, spread


def _rank(values: Matrix, spreads: Matrix, direction: int) -> tuple[bool, bool, bool, int]:
    distance = direction * (spreads.block.number - values.block.number)
    return values.titles.says("derived"), values.titles.role != "value", distance < 0, abs(distance)
