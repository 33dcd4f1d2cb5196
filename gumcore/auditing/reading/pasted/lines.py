"""Pasted cells that are all figures, and so may be the readings or the batches of one input."""

from dataclasses import dataclass

from gumcore.auditing.reading.column_labels import column_meaning
from gumcore.auditing.reading.pasted.columns import STARTS_AS_FIGURE, columns_of
from gumcore.model.quantities import parse_quantity
from gumcore.tables.typed import is_quantity, with_points
from gumcore.tables.vocabulary import load_vocabulary

_SCATTER_OF_READINGS = 0.01  # relative; the values of different quantities rarely agree so well


def figures_by_column(text: str) -> list[list[str]]:
    """The filled cells of each column if all of them are figures, and else no columns."""
    columns = [column.filled for column in columns_of(text) if column.filled]
    is_figures = all(STARTS_AS_FIGURE.match(cell) for column in columns for cell in column)
    return columns if is_figures else []


@dataclass(frozen=True)
class Line:
    """One column or one row of cells, without its empty ones."""

    cells: list[str]
    heading: str = ""
    unit: str = ""  # that the heading names

    @property
    def is_of_figures(self) -> bool:
        return all(is_quantity(cell) for cell in with_points(self.cells).texts)

    @property
    def as_typed(self) -> str:
        """Such as "2; 1; 2 µm", where the unit at the end is that of all."""
        lacks_unit = self.cells and self.cells[-1][-1].isdigit()
        return f"{'; '.join(self.cells)} {self.unit if lacks_unit else ''}".strip()

    @property
    def looks_repeated(self) -> bool:
        """Whether they are three or more figures that differ, but only as readings do."""
        if len(self.cells) < 3 or not self.is_of_figures:
            return False
        numbers = [float(parse_quantity(cell).number) for cell in with_points(self.cells).texts]
        return 0 < max(numbers) - min(numbers) < _SCATTER_OF_READINGS * abs(numbers[0])


def line_of_cells(text: str) -> Line | None:
    """None if they are a block. Words before figures are their heading."""
    columns = [column for column in columns_of(text) if column.filled]
    rows = {index for column in columns for index, cell in enumerate(column.cells) if cell}
    if len(columns) > 1 and len(rows) > 1:
        return None
    return _line([cell for column in columns for cell in column.filled])


def _line(cells: list[str]) -> Line:
    are_figures = [bool(STARTS_AS_FIGURE.match(cell)) for cell in cells]
    if cells[1:] and not are_figures[0] and all(are_figures[1:]):
        return Line(cells[1:], cells[0], column_meaning(cells[0], load_vocabulary()).unit.symbol)
    return Line(cells)
