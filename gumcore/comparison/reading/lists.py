"""Makes a table of results that are given as mappings, in a comparison file or from Python."""

import datetime
from collections.abc import Mapping, Sequence

from gumcore import limits
from gumcore.comparison.reading.roles import Roles
from gumcore.tables.cells import Cell, check_cells
from gumcore.tables.regions import Region
from gumcore.tables.vocabulary import Vocabulary


def region_of_list(
    results: Sequence[Mapping[str, object]], file: str, lines: Sequence[int], vocabulary: Vocabulary
) -> Region:
    """Gives a row for each result, under a heading of their keys. `lines` are those of the file."""
    roles = Roles({}, vocabulary)
    keys = list(dict.fromkeys(key for result in results for key in result))
    check_cells(len(keys) * len(results), file)
    # Where one result says "contributes: no", those that say nothing do contribute.
    defaults = {key: "yes" for key in keys if roles.of_label(str(key)) == "contributes"}
    rows = [
        [_cell(result.get(key, defaults.get(key)), line, file) for key in keys]
        for line, result in zip(lines, results, strict=True)
    ]
    heading = [_cell(str(key), lines[0], file) for key in keys or ["results"]]
    return Region(file, "", [heading, *filter(any, rows)], "a list")


def _cell(value: object, line: int, file: str) -> Cell:
    if isinstance(value, bool):
        return Cell("yes" if value else "no", line, 0, file)
    if isinstance(value, int | float):
        return Cell(f"{value:.15g}", line, 0, file, stored=float(value))
    if isinstance(value, datetime.date):
        day = value.date() if isinstance(value, datetime.datetime) else value
        return Cell(day.isoformat(), line, 0, file, stored=day)
    text = "" if value is None else str(value)[: limits.CELL_LENGTH]
    return Cell(" ".join(text.split()), line, 0, file)
