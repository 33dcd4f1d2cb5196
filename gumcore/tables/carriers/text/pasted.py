"""Text with no separator, as it is when it has been copied from a page."""

import re

from gumcore.tables import shapes
from gumcore.tables.carriers.text import delimited
from gumcore.tables.carriers.text.aligned import read_aligned
from gumcore.tables.carriers.text.spaced import read_gapped, read_spaced
from gumcore.tables.carriers.text.spaced.fields import fields_of, is_value
from gumcore.tables.cells import Grid, Part
from gumcore.tables.vocabulary import Vocabulary

_BOX_DRAWING = re.compile("[\u2500-\u257f]")  # such as │ and ┼


def read_pasted(text: str, file: str, vocabulary: Vocabulary) -> list[Part]:
    """Reads text with no separator: by the positions of its words, or else by the words alone."""
    aligned = read_aligned(text, 1, file, vocabulary)
    grids = [part for part in aligned if isinstance(part, Grid)]
    is_drawn = bool(_BOX_DRAWING.search(text))
    if grids and (is_drawn or all(map(_is_well_cut, grids))):
        return aligned
    if grid := read_gapped(text, file):
        return [grid]
    spaced = read_spaced(text, 1, file, vocabulary)
    if any(isinstance(part, Grid) for part in spaced):
        return spaced
    return aligned if grids else [delimited.read_delimited(text, "\t", 1, file)]


def _is_well_cut(grid: Grid) -> bool:
    """Tells whether no cell holds two figures, and each column of figures has a heading."""
    rows = [row for row in grid.rows if shapes.has_figures(row[1:])]
    for cell in (cell for row in rows for cell in row):
        fields = fields_of(cell.text.replace("; ", " "))
        if sum(map(is_value, fields)) > 1 and (cell.column > 1 or "." in fields[-1]):
            return False
    named = set(shapes.columns_of(shapes.heading_rows(grid.rows)))
    return not named or set(shapes.columns_of(rows)[1:]) <= named
