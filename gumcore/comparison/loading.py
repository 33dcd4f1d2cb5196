"""From a comparison file, a table or a list of results to choices and measurands."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from gumcore import files
from gumcore.budget.checking import checked
from gumcore.budget.library import relative_path
from gumcore.budget.schema import FORMAT
from gumcore.budget.tree import Spot, read_tree
from gumcore.comparison.reading.table import Table, read_table, sheet_of_rows
from gumcore.comparison.schema import ComparisonFile
from gumcore.comparison.settings import Settings
from gumcore.errors import InputError, located
from gumcore.tables.cells import Sheet
from gumcore.tables.sheets import read_sheets

Source = str | os.PathLike[str] | Sequence[Mapping[str, object]]


def load_comparison(source: Source, overrides: Mapping[str, Any]) -> tuple[Settings, Table]:
    """The overrides have the keys of a comparison file."""
    tree, root, sheets = _opened(source)
    given = {key: _as_in_a_file(value) for key, value in overrides.items() if value is not None}
    table = given.pop("table", {})
    second = table.get("uncertainties") if isinstance(table, dict) else None
    if isinstance(tree, dict):
        own = tree.get("table", {})
        merged = own | table if isinstance(own, dict) and isinstance(table, dict) else own or table
        tree = tree | given | {"table": merged}
    # What the caller gave has no line in the file.
    lines = {path: line for path, line in root.lines.items() if not path or path[0] not in given}
    settings = Settings(
        checked(tree, Spot(root.file, lines), ComparisonFile), Spot(root.file, lines)
    )

    sheets = sheets or _sheets_of(settings.choices.results, root / "results")
    if named := settings.choices.table.uncertainties:
        with located((root / "table").place):
            sheets += read_sheets(Path(second) if second else relative_path(named, root))
    return settings, read_table(sheets, settings.choices)


def _opened(source: Source) -> tuple[Any, Spot, list[Sheet]]:
    bare = {"gumcore": str(FORMAT), "results": ""}
    if not isinstance(source, str | os.PathLike):
        rows = list(source)
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            raise InputError(
                "the results must be mappings.", 'Give each as {"lab": …, "value": …, "u": …}.'
            )
        return (
            bare,
            Spot("<results>", {}),
            [sheet_of_rows(rows, "<results>", range(1, len(rows) + 1))],
        )
    path = Path(source)
    if not files.is_declaration(path):
        return bare, Spot(str(path), {}), read_sheets(path)
    tree, root = read_tree(files.tidy(files.read_text(path)), str(path))
    if isinstance(tree, dict) and "model" in tree:
        raise InputError("this is a budget, not a comparison.", "Use gumcore eval.", root.place)
    return tree, root, []


def _sheets_of(results: Any, spot: Spot) -> list[Sheet]:
    if isinstance(results, str):
        with located(spot.place):
            return read_sheets(relative_path(results, spot))
    rows = results if isinstance(results, list) else []
    if not rows or not all(
        isinstance(r, dict) and all(isinstance(v, str | None) for v in r.values()) for r in rows
    ):
        fix = (
            "Give the path of a table, or a list of results like {lab: PTB, value: 5 nm, u: 8 nm}."
        )
        raise InputError('"results" is neither a file nor a list of results.', fix, spot.place)
    return [sheet_of_rows(rows, spot.file, [(spot / i).place.line or 0 for i in range(len(rows))])]


def _as_in_a_file(value: Any) -> Any:
    """There, every scalar is text."""
    if isinstance(value, Mapping):
        return {str(key): _as_in_a_file(item) for key, item in value.items() if item is not None}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_as_in_a_file(item) for item in value]
    return str(value)
