"""Proposes a comparison from a pile of files: who took part, their results, and their budgets."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.one_lab.printed import Result
from gumcore.gathering.measurands import (
    NO_RESULT,
    has_value,
    labs_by_measurand,
    possible_synonyms,
    say_the_same,
)
from gumcore.gathering.owners import is_the_pilots, owner_among, owners_of
from gumcore.gathering.sent import Sent

# A blank cell would repeat the measurand of the row above, which is another laboratory's.
UNNAMED = "(no name)"


@dataclass(frozen=True)
class Proposal:
    table: Sent | None  # with the results of all, if they are not to be gathered
    files: dict[str, list[Sent]]  # by laboratory


def propose(pile: Sequence[Sent], earlier: Mapping[Path, str] | None = None) -> Proposal:
    """Says whose each file is. `earlier` has the laboratories of files that came before these."""
    pile = [sent for sent in pile if not is_the_pilots(sent.path)]
    earlier = earlier or {}
    if table := _table_of_all(pile):
        return Proposal(table, files_of(table.labs, pile))
    return Proposal(
        None, _by_names([sent for sent in pile if not sent.is_of_several_labs], earlier)
    )


def _by_names(pile: Sequence[Sent], earlier: Mapping[Path, str]) -> dict[str, list[Sent]]:
    """The files of each laboratory. A name that the pilot has corrected holds for new files too."""
    rivals = [(a.path, b.path) for a, b in combinations(pile, 2) if _contradict(a, b)]
    names = _names([*earlier, *(sent.path for sent in pile)], rivals)
    corrected = {names[path]: lab for path, lab in earlier.items()}
    files: dict[str, list[Sent]] = {}
    for sent in pile:
        name = names[sent.path]
        files.setdefault(earlier.get(sent.path) or corrected.get(name, name), []).append(sent)
    return {lab: files[lab] for lab in sorted(files, key=str.casefold)}


def files_of(labs: Sequence[str], pile: Sequence[Sent]) -> dict[str, list[Sent]]:
    """The files that are named after these laboratories, which a table of results has."""
    files: dict[str, list[Sent]] = {}
    for sent in pile:
        lab = owner_among(sent.path, labs)
        if lab and not sent.is_of_several_labs and not is_the_pilots(sent.path):
            files.setdefault(lab, []).append(sent)
    return files


def _table_of_all(pile: Sequence[Sent]) -> Sent | None:
    """The participants' own results come first, unless a table has more laboratories."""
    with_results = sum(bool(sent.interpretations) for sent in pile)
    tables = [s for s in pile if s.is_of_several_labs and len(s.labs) > with_results]

    def files_explained(table: Sent) -> int:
        return sum(bool(owner_among(sent.path, table.labs)) for sent in pile)

    if with_results > 1:  # a table that names none of them is of some other comparison
        tables = list(filter(files_explained, tables))
    return max(tables, key=files_explained, default=None)


def _contradict(first: Sent, second: Sent) -> bool:
    """Whether they have different figures for a measurand, as two laboratories or revisions do."""
    if _measurands(first).isdisjoint(_measurands(second)):
        return False
    return not say_the_same(first.interpretations[0].results, second.interpretations[0].results)


def _measurands(sent: Sent) -> set[str]:
    results = sent.interpretations[0].results if sent.interpretations else ()
    return {name_key(result["measurand"]) for result in results}


def _names(paths: Sequence[Path], rivals: Sequence[tuple[Path, Path]]) -> dict[Path, str]:
    if not paths:
        return {}
    top = os.path.commonpath([path.parent for path in paths])
    below = {path: path.relative_to(top) for path in paths}
    owners = owners_of(list(below.values()), [(below[a], below[b]) for a, b in rivals])
    return {path: owners[below[path]] for path in paths}


def rows_from(lab: str, file: str, results: Sequence[Result]) -> list[Result]:
    """A participant's results as rows of the pilot's table, each with the file that it is from."""
    filled = ({role: text for role, text in result.items() if text} for result in results)
    return [{"lab": lab, **result, "file": file} for result in filled]


def rows_of_participant(lab: str, files: Sequence[Sent], home: Path) -> list[Result]:
    """Of files with the same results, as a Word file and its PDF have, the first is taken.

    For a file that leaves something open, or that another contradicts, there is a row without a
    value. It keeps the place until the pilot has decided.
    """
    rows: list[Result] = []
    taken: set[str] = set()
    with_results = [sent for sent in files if sent.interpretations]
    for sent in with_results or [max(files, key=lambda sent: sent.fault is not None)]:
        file = name_from(home, sent.path)
        if not sent.results or any(_contradict(sent, other) for other in with_results):
            rows += rows_from(lab, file, [{"value": NO_RESULT}])
        elif taken.isdisjoint(_measurands(sent)):
            rows += rows_from(lab, file, sent.results)
            taken |= _measurands(sent)
    return rows


def completed(rows: Sequence[Result]) -> list[Result]:
    """The rows, of which the new ones get a name for their measurand, if any row has one.

    A participant without results gets a row for each measurand, in which they can be typed.
    """
    if not any(row.get("measurand") for row in rows):
        return list(rows)
    unusual = possible_synonyms(rows)
    names = [name or UNNAMED for name in labs_by_measurand(rows) if name not in unusual]
    complete = []
    for row in rows:
        if "measurand" in row:
            complete.append(row)
        elif has_value(row) or not names:
            complete.append(row | {"measurand": UNNAMED})
        else:
            complete += [row | {"measurand": name} for name in names]
    return complete


def name_from(home: Path, path: Path) -> str:
    """The name by which a comparison file in the folder `home` refers to the file."""
    return Path(os.path.relpath(path, home)).as_posix()
