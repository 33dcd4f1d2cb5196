"""From a comparison file, a table or a list of results to choices and measurands."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from gumcore import files
from gumcore.budget.checking import checked
from gumcore.budget.schema import FORMAT
from gumcore.budget.tree import ParsedFile, Spot, as_in_a_file, read_tree, relative_path
from gumcore.comparison.reading.choosing.offer import Sources
from gumcore.comparison.reading.lists import region_of_list, regions_of_rows
from gumcore.comparison.reading.questions import command_for
from gumcore.comparison.reading.table import Table, read_table
from gumcore.comparison.schema import HIGHEST_PAGE, ComparisonFile
from gumcore.comparison.settings import Settings
from gumcore.counts import whole_number
from gumcore.errors import InputError, located
from gumcore.tables.frames import is_frame, rows_of_frame
from gumcore.tables.regions import Region, read_regions
from gumcore.tables.vocabulary import Vocabulary, load_vocabulary

Source = str | os.PathLike[str] | Sequence[Mapping[str, object]]
Results = Path | Sequence[Mapping[str, object]]


def load_comparison(source: Source, overrides: Mapping[str, Any]) -> tuple[Settings, Table]:
    """The choices and the table. The overrides have the keys of a comparison file, and win."""
    given = {key: as_in_a_file(value) for key, value in overrides.items() if value is not None}
    tree, root, results = _opened(source)
    settings = _settings(tree, root, given)
    sources, vocabulary = read_sources(settings.choices, root, results, given.get("table", {}))
    command = command_for(root.file, given) if isinstance(source, str | os.PathLike) else []
    return settings, read_table(sources, vocabulary, settings.choices, command)


def read_sources(
    choices: ComparisonFile,
    root: Spot,
    results: Results | None = None,
    of_caller: Collection[str] = (),
) -> tuple[Sources, Vocabulary]:
    """The regions of the files that hold the results, and the words by which to read them.

    A path in a comparison file starts at that file's folder. The options named in `of_caller` were
    given by the caller, so their paths start at the current folder.
    """
    options = choices.table

    def path_of(key: str, text: str) -> Path:
        return Path(text) if key in of_caller else relative_path(text, root)

    with located((root / "table").place):
        words = path_of("vocabulary", options.vocabulary) if options.vocabulary else None
        vocabulary = load_vocabulary(words)
        page = whole_number("--page", options.page, 1, HIGHEST_PAGE)
    if results is None:
        regions = _regions_of_file(choices.results, root / "results", vocabulary, page)
    elif isinstance(results, Path):
        regions = read_regions(results, vocabulary, page)
    else:
        regions = [region_of_list(results, root.file, range(1, len(results) + 1), vocabulary)]
    if not options.uncertainties:
        return Sources(regions), vocabulary
    with located((root / "table").place):
        of_uncertainties = read_regions(path_of("uncertainties", options.uncertainties), vocabulary)
    return Sources(regions, of_uncertainties), vocabulary


def _settings(tree: Any, root: Spot, given: Mapping[str, Any]) -> Settings:
    if isinstance(tree, dict):
        table = _table_options(tree.get("table", {}), given.get("table", {}))
        tree = tree | dict(given) | {"table": table}
    # What the caller gave has no line in the file.
    replaced = given.keys() - {"table"}
    lines = {path: line for path, line in root.lines.items() if not path or path[0] not in replaced}
    spot = Spot(root.file, lines)
    return Settings(checked(tree, spot, ComparisonFile), spot, replaced)


def _table_options(in_file: Any, given: Any) -> Any:
    """Both together. If either is not a mapping, it is left for the schema to refuse."""
    if isinstance(in_file, dict) and isinstance(given, dict):
        return in_file | given
    return in_file or given


def _opened(source: Source) -> tuple[Any, Spot, Results | None]:
    """The source as a comparison file, its place, and the results unless that file names them."""
    bare = {"gumcore": str(FORMAT), "results": ""}
    if not isinstance(source, str | os.PathLike):
        rows: Sequence[Any]
        rows = rows_of_frame(source, index_heading="") if is_frame(source) else list(source)
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            raise InputError(
                "the results must be mappings.", 'Give each as {"lab": …, "value": …, "u": …}.'
            )
        return bare, Spot("<results>", {}), rows
    path = Path(source)
    if not files.is_declaration(path):
        return bare, Spot(str(path), {}), path
    if isinstance(source, ParsedFile):
        tree, root = source.tree, source.root
    else:
        tree, root = read_tree(files.tidy(files.read_text(path)), str(path))
    if isinstance(tree, dict) and "model" in tree:
        raise InputError("this is a budget, not a comparison.", "Use gumcore eval.", root.place)
    return tree, root, None


def _regions_of_file(
    results: Any, spot: Spot, vocabulary: Vocabulary, page: int | None
) -> list[Region]:
    if isinstance(results, str):
        with located(spot.place):
            return read_regions(relative_path(results, spot), vocabulary, page)
    rows = results if isinstance(results, list) else []
    lines = [(spot / index).place.line or 0 for index in range(len(rows))]
    if are_rows_of_cells(rows):
        with located(spot.place):
            return regions_of_rows(rows, spot.file, lines, vocabulary)
    if are_mappings(rows):
        return [region_of_list(rows, spot.file, lines, vocabulary)]
    fix = (
        "Give the path of a table, or a list of results like {lab: PTB, value: 5 nm, u: 8 nm}, "
        "or rows of cells like [PTB, 5 nm, 8 nm] under a row of headings."
    )
    raise InputError('"results" is neither a file nor a list of results.', fix, spot.place)


def are_rows_of_cells(results: Any) -> bool:
    """Whether the results of a comparison file are written like [PTB, 5 nm, 8 nm]."""
    return _is_list_of(list, results) and all(map(_are_texts, results))


def are_mappings(results: Any) -> bool:
    """Whether they are written like {lab: PTB, value: 5 nm, u: 8 nm}."""
    return _is_list_of(dict, results) and all(_are_texts(row.values()) for row in results)


def _is_list_of(kind: type, rows: Any) -> bool:
    return isinstance(rows, list) and bool(rows) and all(isinstance(row, kind) for row in rows)


def _are_texts(cells: Iterable[Any]) -> bool:
    return all(isinstance(cell, str | None) for cell in cells)
