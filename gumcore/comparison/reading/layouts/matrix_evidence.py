"""Judges whether a matrix holds values or uncertainties, and which two belong together."""

import re
from collections.abc import Iterator, Sequence

from gumcore.comparison.reading.layouts.matrix_shape import Matrix, are_replicates
from gumcore.comparison.reading.layouts.matrix_uncertainty_rows import has_uncertainty_rows
from gumcore.comparison.reading.records import PLUS_MINUS, SIDES, are_numbers
from gumcore.comparison.reading.roles import FIGURES, UNCERTAINTIES, Roles
from gumcore.tables.cells import Cell

_ROWS_SAMPLED = 20
_BETWEEN_WORDS = re.compile(r"[\s_()]+")
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE]-?\d)?")  # "-1.2" or "1.2e-3"
_MOST_COLUMNS_OF_A_RESULT = 3  # such as a value, its uncertainty and k


def has_uncertainties(matrix: Matrix, roles: Roles) -> bool:
    """Tells whether it has them in rows, in a column or after a ±, and needs no second matrix."""
    others = (column for index, column in enumerate(matrix.columns) if index != matrix.side)
    cells = (row[index] for row in matrix.body[:_ROWS_SAMPLED] for index in matrix.across)
    return (
        has_uncertainty_rows(matrix.body, matrix.side, roles)
        or any(column.role in UNCERTAINTIES for column in others)
        or any(PLUS_MINUS.fullmatch(cell.text) for cell in cells)
    )


def has_only_rows_of_u(matrix: Matrix, roles: Roles) -> bool:
    """Tells whether rows of u stand under plain names: "PTB", and not "x" or "PTB value"."""
    names = (cell for cell in matrix.side_labels if not roles.is_summary(cell.text))
    return has_uncertainty_rows(matrix.body, matrix.side, roles) and not any(
        "value" in _roles_of_words(cell, roles) for cell in names
    )


def _roles_of_words(cell: Cell, roles: Roles) -> set[str]:
    label = roles.of(cell).heading.label
    return {roles.of_label(word) for word in (label, *_BETWEEN_WORDS.split(label))}


def holds_values(matrix: Matrix, roles: Roles, needs_uncertainties: bool) -> bool:
    """Tells a matrix of values from a long table whose headings are not known."""
    columns = [[row[index] for row in matrix.body] for index in matrix.across]
    if matrix.may_lack_a_heading or roles.named_roles.intersection(FIGURES):
        return False
    if not any(map(are_numbers, columns)):
        return False
    if are_numbers(matrix.top_labels) or are_replicates(matrix.top_labels, roles):
        return True
    if any(_roles_of_words(cell, roles).intersection(UNCERTAINTIES) for cell in matrix.top_labels):
        return False
    if not needs_uncertainties or SIDES.get(matrix.corner.role) == "measurand":
        return True
    return not _look_like_values_and_uncertainties(columns)


def _look_like_values_and_uncertainties(columns: Sequence[Sequence[Cell]]) -> bool:
    """Then the columns are few, and the second is positive and smaller than the first."""
    if len(columns) > _MOST_COLUMNS_OF_A_RESULT:
        return False
    values, uncertainties = _roughly(columns[0]), _roughly(columns[1])
    if not values or not uncertainties:
        return False
    return min(uncertainties) > 0 and max(uncertainties) < max(map(abs, values))


def _roughly(cells: Sequence[Cell]) -> list[float]:
    """Reads the plain numbers, which is good enough to choose which question to ask."""
    texts = (cell.text.replace(",", ".").replace("−", "-") for cell in cells)
    return [float(text) for text in texts if _PLAIN_NUMBER.fullmatch(text)]


def of_uncertainties(matrices: Sequence[Matrix]) -> list[Matrix]:
    """Gives the matrices whose titles say that they hold uncertainties."""
    titled = [matrix for matrix in matrices if matrix.titles.role in UNCERTAINTIES]
    if titled:
        return titled
    # Both titles of each pair may begin alike: "Results", and "Results: uncertainties".
    mentioned = [matrix for matrix in matrices if matrix.titles.kind_of_uncertainty]
    are_all_titled = all(matrix.titles.role for matrix in matrices)
    return mentioned if are_all_titled and 2 * len(mentioned) == len(matrices) else []


def pairs(matrices: Sequence[Matrix], spreads: Sequence[Matrix]) -> Iterator[tuple[Matrix, Matrix]]:
    """Pairs each matrix of uncertainties with the likeliest of values that has its labels."""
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
    """The lowest is the likeliest: not derived, titled as values, on the usual side, and near."""
    distance = direction * (spreads.block.number - values.block.number)
    return values.titles.says("derived"), values.titles.role != "value", distance < 0, abs(distance)
