"""Joins blocks that are parts of one table, such as one for each measurand or for each loop."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.blocks.titles import caption_number, names_a_block, names_a_loop
from gumcore.comparison.reading.choosing.candidates import Candidate
from gumcore.comparison.reading.records import Layout, Record, label
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.errors import InputError
from gumcore.tables.cells import Cell

_Titled = tuple[Cell | None, Record]  # a record, with the title under which it stands


class _Key(NamedTuple):
    """The labels that tell one result from all others."""

    lab: str
    measurand: str
    nominal: str
    loop: str


def joined(candidates: Sequence[Candidate], roles: Roles) -> list[list[Candidate]]:
    """Groups the candidates into tables: neighbours of one layout that do not repeat results."""
    runs: list[list[Candidate]] = []
    for candidate in candidates:
        if runs and _are_alike(runs[-1][-1], candidate):
            runs[-1].append(candidate)
        else:
            runs.append([candidate])
    tables = []
    for run in runs:
        if len(run) == 1 or _are_one_table(run, roles):
            tables.append(run)
        else:
            tables += [[part] for part in run]
    return tables


def layout_of(parts: Sequence[Candidate], roles: Roles) -> Layout:
    """Reads the parts of one table, and gives all their records as one layout."""
    layouts = [part.read() for part in parts]
    return replace(
        layouts[0],
        records=[record for records in _records(parts, roles) for record in records],
        headings=[cell for layout in layouts for cell in layout.headings],
        warnings=list(dict.fromkeys(text for layout in layouts for text in layout.warnings)),
        reasons={cell: why for layout in layouts for cell, why in layout.reasons.items()},
    )


def _are_alike(first: Candidate, second: Candidate) -> bool:
    regions = first.blocks[0].region, second.blocks[0].region
    if first.kind != second.kind or regions[0].sheet != regions[1].sheet:
        return False
    try:
        return _shape(first.read()) == _shape(second.read())
    except InputError:
        return False


def _shape(layout: Layout) -> set[str]:
    """Gives the labels that its records have, and "u" if they have an uncertainty of any kind."""
    roles = layout.records[0] if layout.records else ()
    return {"u" if role in UNCERTAINTIES else role for role in roles} & {*_Key._fields, "u"}


def _are_one_table(parts: Sequence[Candidate], roles: Roles) -> bool:
    """Tables with captions of their own ("Table 1", "Table 2") must also share no measurand."""
    keys_by_part = [set(map(_key, records)) for records in _records(parts, roles)]
    if _repeat_results(keys_by_part):
        return False
    captions = [part.blocks[0].lines.caption for part in parts]
    numbers = {caption_number(caption, roles) for caption in captions if caption}
    return len(numbers) < 2 or not _share_a_measurand(keys_by_part)


def _repeat_results(keys_by_part: Sequence[set[_Key]]) -> bool:
    """One laboratory may stand in several parts, as the pilot does, if none has it alone."""
    counts = Counter(key for keys in keys_by_part for key in keys)
    labs_again = {key.lab for key, count in counts.items() if count > 1}
    if len(labs_again) > 1:
        return True
    return any({key.lab for key in keys} == labs_again for keys in keys_by_part if keys)


def _share_a_measurand(keys_by_part: Sequence[set[_Key]]) -> bool:
    parts_with: Counter[tuple[str, str, str]] = Counter()
    for keys in keys_by_part:
        parts_with.update({(key.measurand, key.nominal, key.loop) for key in keys})
    return any(count > 1 for count in parts_with.values())


def _key(record: Record) -> _Key:
    names = (name_key(record[role].cell.text) if role in record else "" for role in _Key._fields)
    return _Key(*names)


def _records(parts: Sequence[Candidate], roles: Roles) -> list[list[Record]]:
    """Gives the records of each part. A title such as "Loop A" or "100 mm" becomes their label."""
    by_part = _with_titles(parts, roles)
    role = _role_of_titles([pair for titled in by_part for pair in titled], roles)
    return [
        [{**record, role: label(title)} if role and title else record for title, record in titled]
        for titled in by_part
    ]


def _with_titles(parts: Sequence[Candidate], roles: Roles) -> list[list[_Titled]]:
    """A title holds until the next one, whether that stands above a part or among its rows."""
    by_part = []
    title = None
    for part in parts:
        lines = part.blocks[0].lines
        if lines.above and names_a_block(lines.above[0], roles):
            title = lines.above[0]
        elif lines.name:
            title = lines.name
        titled: list[_Titled] = []
        for record in part.read().records:
            if "title" in record:
                title = record["title"].cell
            titled.append((title, record))
        by_part.append(titled)
    return by_part


def _role_of_titles(titled: Sequence[_Titled], roles: Roles) -> str:
    """Tells whether the titles name loops or measurands. It gives an empty text for neither."""
    titles = {title.text: title for title, _ in titled if title}.values()
    if len(titles) < 2:
        return ""
    if not (_labs_recur(titled) or all(names_a_block(title, roles) for title in titles)):
        return ""
    role = "loop" if all(names_a_loop(title, roles) for title in titles) else "measurand"
    _, first_record = titled[0]
    return "" if role in first_record else role


def _labs_recur(titled: Sequence[_Titled]) -> bool:
    """Titles such as "Steel" and "Ceramic" are labels if nothing else tells results apart."""
    distinct = {(_key(record), title) for title, record in titled}
    titles_over = Counter(key for key, _ in distinct)
    return sum(count > 1 for count in titles_over.values()) > 1
