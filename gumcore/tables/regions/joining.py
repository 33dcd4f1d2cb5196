"""Tables that go on over a page break, put together again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gumcore.tables import shapes
from gumcore.tables.cells import Cell, Grid, Part, Row
from gumcore.tables.vocabulary import Vocabulary

_MOST_FURNITURE = 6  # lines at the foot of one page and the head of the next


def joined(parts: Iterable[Part], vocabulary: Vocabulary) -> list[Part]:
    result: list[Part] = []
    between: list[Cell] = []
    for part in parts:
        if isinstance(part, Cell):
            between.append(part)
            continue
        table = replace(part, rows=[row for row in part.rows if row])
        earlier = result[-1] if result else None
        if isinstance(earlier, Grid) and not between and _is_copy(earlier, table):
            continue
        if isinstance(earlier, Grid) and (whole := _continued(earlier, between, table, vocabulary)):
            result[-1] = whole
        else:
            result += [*between, table]
        between = []
    return result + between


def _is_copy(first: Grid, second: Grid) -> bool:
    """Some converters write a table twice, in HTML and as text."""
    is_same = list(map(shapes.texts, first.rows[-50:])) == list(
        map(shapes.texts, second.rows[-50:])
    )
    return is_same and first.rows[0][0].table != 0 and second.rows[0][0].table == 0


def _continued(first: Grid, between: list[Cell], second: Grid, words: Vocabulary) -> Grid | None:
    """The two as one, if they are."""
    last, following = first.rows[-1][0], second.rows[0][0]
    if last.sheet or following.sheet or len(between) > _MOST_FURNITURE:
        return None  # a sheet has no pages
    if (following.page, following.table) == (last.page, last.table) and following.row <= last.row:
        return None  # it stands beside it
    lines = [line.text for line in between]
    says_so = any(map(shapes.says_continued, lines))
    has_break = says_so or last.page != following.page or any(map(shapes.is_page_number, lines))
    if (between and not has_break) or (any(map(shapes.is_caption, lines)) and not says_so):
        return None
    repeated = _repeated_rows(first.rows, second.rows)
    rest = second.rows[repeated:]
    if not rest or not (repeated or _goes_on_with_figures(first.rows, rest)):
        return None
    if _has_ended(first.rows, rest, words):
        return None
    # A table that names the same laboratories or sources again is another table, unless nothing
    # but the end of a page parts the two.
    if _repeats_labels(first.rows[-200:], rest) and not (says_so or (has_break and not between)):
        return None
    warnings = [*first.warnings, *second.warnings]
    if repeated and not has_break:
        warnings.append(
            f"The table at {_where(following)} repeats the heading of the one before it, "
            "and is read as the rest of that."
        )
    # A PDF's running heads are gone by now, so what is left is a subheading or a footnote.
    kept = [[replace(line, column=1)] for line in between if line.page and not says_so]
    return replace(first, rows=[*first.rows, *kept, *rest], warnings=list(dict.fromkeys(warnings)))


def _where(cell: Cell) -> str:
    if cell.table or cell.page:
        return f"cell {cell.place.cell}"
    return f"line {cell.row}"


def _repeated_rows(first: Sequence[Row], second: Sequence[Row]) -> int:
    """How many rows at the top of the second repeat the heading of the first."""
    heading = [_placed_texts(row) for row in first[:6]]
    count = 0
    while count < min(len(second), 4) and _placed_texts(second[count]) in heading:
        if count and shapes.has_figures(second[count]) and second[count][0].column == 1:
            break  # a source that both tables have
        count += 1
    return count


def _placed_texts(row: Row) -> list[tuple[int, str]]:
    return list(zip((cell.column for cell in row), shapes.texts(row), strict=True))


def _has_ended(table: Sequence[Row], rest: Sequence[Row], vocabulary: Vocabulary) -> bool:
    """Whether it has its total, and the rest is not more of what follows a total."""
    totals = [row for row in table[-5:] if shapes.is_total(row, vocabulary)]
    if not any(map(shapes.has_figures, totals)) or _is_under_each_row(totals[-1], table, rest):
        return False
    if _labels(totals) & _labels(rest[:1]):
        return True
    if shapes.is_total(rest[0], vocabulary):  # k or U, after u_c on the page before
        return False
    if _labels(totals) & _labels(rest):
        return True
    is_short = max(map(len, rest)) <= max(map(len, totals))
    is_named = any(vocabulary.match("budget_totals", cell.text) for cell in rest[0])
    return not (is_short and (is_named or max(map(len, rest)) < max(map(len, table[-50:]))))


def _is_under_each_row(total: Row, table: Sequence[Row], rest: Sequence[Row]) -> bool:
    """Results may each have a row of uncertainties under them, which is labelled like a total."""
    labels = [row[0].text for row in [*table[1:][-6:], *rest[:6]]]
    count = labels.count(total[0].text)
    return len(total) > 2 and count > 1 and 2 * count >= len(labels) - 2


def _repeats_labels(table: Sequence[Row], rest: Sequence[Row]) -> bool:
    old, new = _labels(table), _labels(rest)
    return not _has_repeats(table) and 2 * len(old & new) >= max(min(len(old), len(new)), 1)


def _goes_on_with_figures(table: Sequence[Row], rest: Sequence[Row]) -> bool:
    first = next((row for row in rest if len(row) > 1), rest[0])
    columns, new_columns = shapes.columns_of(table[-50:]), shapes.columns_of(rest)
    return shapes.has_figures(first) and new_columns[-1] == columns[-1]


def _labels(rows: Sequence[Row]) -> set[str]:
    return {row[0].text for row in rows if shapes.has_figures(row[1:]) and row[0].column == 1}


def _has_repeats(rows: Sequence[Row]) -> bool:
    """Whether its first column names each of its entries many times, as a long list does."""
    with_figures = [row for row in rows if shapes.has_figures(row[1:]) and row[0].column == 1]
    return len(with_figures) >= 2 * len(_labels(rows)) > 0
