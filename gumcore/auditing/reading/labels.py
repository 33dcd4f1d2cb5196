"""Finds the totals in a row by their labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.reading.vocabulary import Meaning, total_meaning
from gumcore.tables.cells import Cell, Row

FIGURE = re.compile(r"[-+−±≈~<>≥=]*\s*[\d.,∞√#]|inf\b|infinit", re.I)
_COVERAGE = re.compile(r"\([^()]*(\bk\s*=|%)[^()]*\)|(?<=.)[,;]?\s*(at|for|with)?\s*\bk\s*=.*")


@dataclass(frozen=True)
class Total:
    label: Cell
    meaning: Meaning
    cells: list[tuple[int, Cell]] = field(default_factory=list)  # that follow it, by column


def totals_in(row: Row, no_labels: Sequence[int] = ()) -> list[Total]:
    """A row may have several, and a symbol may stand beside the words for the same one."""
    found: list[Total] = []
    for index, cell in ((index, cell) for index, cell in enumerate(row) if cell):
        own = [] if index in no_labels else list(_labelled(cell))
        is_again = (
            own and found and not found[-1].cells and found[-1].meaning.role == own[0].meaning.role
        )
        if found and (not own or (is_again and not own[0].cells)):
            found[-1].cells.append((index, cell))
        else:
            found += own
    if len(found) == 1 and not any(FIGURE.match(cell.text) for _, cell in found[0].cells):
        found[0].cells.extend((i, c) for i, c in enumerate(row) if FIGURE.match(c.text))
    return found


def _labelled(cell: Cell) -> Iterator[Total]:
    """As in "Expanded uncertainty", "U = k·uc = 30 nm (k = 2)" or "l = 50 mm ± 30 nm, k = 2"."""
    if FIGURE.match(cell.text):
        return
    for statement in re.split(r"[,;]\s+(?=[^k\s][^=,;]{0,6}=)", cell.text):
        label, *rest = (part.strip() for part in re.split("[=:]", _COVERAGE.sub("", statement)))
        figure = rest[-1] if rest else ""
        if "±" in figure[1:] and _COVERAGE.search(statement):
            meaning, figure = Meaning("U"), figure.rpartition("±")[2].replace(")", "").strip()
        elif FIGURE.match(figure):
            meaning = total_meaning(label)
        else:
            meaning, figure = total_meaning(statement.rstrip("=: ")), ""
        if meaning.role:
            yield Total(cell, meaning, [(-1, replace(cell, text=figure))] if figure else [])


def with_totals_in_rows(rows: Sequence[Row]) -> list[Row]:
    """Labels that have their figures below them are given a row each."""
    result: list[Row] = []
    for row in rows:
        labels = result[-1] if result else []
        pairs = [(a, b) for a, b in zip(labels, row, strict=False) if a or b]
        if pairs[1:] and all(total_meaning(a.text).role and FIGURE.match(b.text) for a, b in pairs):
            result[-1:] = [
                [
                    replace(a, text=f"{a.text} = {b.text}", row=b.row),
                    *(replace(a, text="") for _ in row[1:]),
                ]
                for a, b in pairs
            ]
        else:
            result.append(row)
    return result
