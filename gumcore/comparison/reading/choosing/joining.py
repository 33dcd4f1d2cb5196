"""Blocks that are parts of one table: one for each measurand or loop, or for some laboratories."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.blocks.titles import caption_number, names_a_block, names_a_loop
from gumcore.comparison.reading.choosing.candidates import Candidate
from gumcore.comparison.reading.records import Layout, Record, label
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.errors import InputError
from gumcore.tables.cells import Cell

_LABELS = ("lab", "measurand", "nominal", "loop")


def joined(candidates: Sequence[Candidate], roles: Roles) -> list[list[Candidate]]:
    """Those in a row that have one layout, where they do not give the same results again."""
    runs: list[list[Candidate]] = []
    for candidate in candidates:
        if runs and _are_alike(runs[-1][-1], candidate):
            runs[-1].append(candidate)
        else:
            runs.append([candidate])
    tables = []
    for run in runs:
        tables += [run] if len(run) == 1 or _are_one_table(run, roles) else [[part] for part in run]
    return tables


def layout_of(parts: Sequence[Candidate], roles: Roles) -> Layout:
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
    roles = layout.records[0] if layout.records else ()
    return {"u" if role in UNCERTAINTIES else role for role in roles} & {*_LABELS, "u"}


def _are_one_table(parts: Sequence[Candidate], roles: Roles) -> bool:
    """Only a pilot may stand in several. Tables with captions of their own share no measurand."""
    keys = [set(map(_key, records)) for records in _records(parts, roles)]
    counts = Counter(key for of_part in keys for key in of_part)
    labs_again = {key[0] for key, count in counts.items() if count > 1}
    if len(labs_again) > 1 or any(
        of_part and {k[0] for k in of_part} <= labs_again for of_part in keys
    ):
        return False
    captions = [part.blocks[0].lines.caption for part in parts]
    numbers = {caption_number(caption, roles) for caption in captions if caption}
    measurands = Counter(name for of_part in keys for name in {key[1:] for key in of_part})
    return len(numbers) < 2 or max(measurands.values(), default=0) < 2


def _key(record: Record) -> tuple[str, ...]:
    return tuple(name_key(record[role].cell.text) if role in record else "" for role in _LABELS)


def _records(parts: Sequence[Candidate], roles: Roles) -> list[list[Record]]:
    """Of each part, with the titles as their loops or measurands where that is what they are."""
    titled: list[list[tuple[Cell | None, Record]]] = []
    title = None
    for part in parts:
        lines = part.blocks[0].lines
        nearest = [line for line in lines.above[:1] if names_a_block(line, roles)]
        title = next(iter(nearest), lines.name) or title
        titled.append([])
        for record in part.read().records:
            title = record["title"].cell if "title" in record else title
            titled[-1].append((title, record))
    role = _role_of_titles([pair for of_part in titled for pair in of_part], roles)
    return [
        [{**record, role: label(title)} if role and title else record for title, record in of_part]
        for of_part in titled
    ]


def _role_of_titles(titled: Sequence[tuple[Cell | None, Record]], roles: Roles) -> str:
    """They name the loops, or the measurands if the same laboratories recur under them."""
    titles = {title.text: title for title, _ in titled if title}.values()
    if len(titles) < 2:
        return ""
    role = "loop" if all(names_a_loop(title, roles) for title in titles) else "measurand"
    under = {(_key(record), title) for title, record in titled}
    recurring = sum(count > 1 for count in Counter(key for key, _ in under).values())
    is_named = recurring > 1 or all(names_a_block(title, roles) for title in titles)
    return role if is_named and role not in titled[0][1] else ""
