"""What rows look like before anything is known of their meaning: headings, figures or prose.

The rows here are those of a grid, which hold their filled cells only.
"""

import functools
import re
from collections.abc import Sequence
from itertools import takewhile

from gumcore.errors import InputError
from gumcore.model.units import parse_unit
from gumcore.tables.cells import NOT_CALCULATED, Cell, Row
from gumcore.tables.numbers import is_blank
from gumcore.tables.vocabulary import Vocabulary, words_of

HEADING_SECTIONS = ("budget_columns", "result_columns")
_HEADING_ROWS = 4  # at most

_FIGURE = re.compile(
    r"""(?:\S{1,12}\ ?=\ ?|Q\ ?\[)?     # k = 2, or Q[8, 0.1 L]
        [-+−–±<≤≈~√(\[=' ]*[.,]?\d
        (?![\d.]*\ \w{5})               # but not "1 Introduction"
        (?!.*[^\W\d_]{7})               # nor anything else with a long word""",
    re.VERBOSE,
)
# Such as "0.5 arcsec" and "2 fringes", which _FIGURE would take for titles.
_FIGURE_WITH_LONG_UNIT = re.compile(r"[-+−±]?[\d.,]+ (arc|deg|percent|micro|fringe|count|digit)\w*")
# Such as u, c_i, U(y) and x / nm, which are the same in every language.
_SYMBOL = re.compile(r"[uUckxν](i|_\w+)?( ?[(\[/].*)?")
# The start of "Table 3", "Tabelle A.1" or "Cuadro IV".
_CAPTION = re.compile(
    r"(tab(le|el|elle|leau|la|ela|ella|\.)|[cq]uadro) ?([A-Z]{0,3}[-.]?\d|([A-Z][-.])?[IVX]+\b)",
    re.I,
)
# The word of "Table 3 (continued)", in each language.
_CONTINUED = re.compile(r"\b(continu(ed|ación|ação|a)|cont['’]?d|fortsetzung|suite|segue)\b", re.I)
# Such as "12", "- 12 -", "Page 3 of 9" and "Report 17, Seite 3/9".
_PAGE_NUMBER = re.compile(
    r"^[-–— ]*\d{1,4}( ?(/|of) ?\d{1,4})?[-–— ]*$|\b(page|seite|p[áa]gina|p[áa]g\.) ?\d", re.I
)
_SHORT_LINE = 120  # characters; in a longer line, "continued" or "page 3" is part of a sentence
# The symbol of a total: "u_c", "U95 =" or "U (k = 2)".
_SYMBOL_OF_TOTAL = re.compile(r"(u_?[cy]|U(_?95)?)( ?\(.*\))? ?=?")
# How many words a label may have beside its phrase of the vocabulary.
_OTHER_WORDS_OF_HEADING, _OTHER_WORDS_OF_TOTAL = 3, 5


def is_figure(cell: Cell) -> bool:
    if cell.stored is not None or cell.text.startswith(NOT_CALCULATED):
        return True
    return is_figure_text(cell.text)


def is_figure_text(text: str) -> bool:
    return bool(_FIGURE.match(text) or _FIGURE_WITH_LONG_UNIT.match(text))


@functools.lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    try:
        return not text[:1].isdigit() and bool(parse_unit(text).symbol)
    except InputError:
        return False


def is_word(cell: Cell) -> bool:
    return not is_figure(cell) and not is_blank(cell)


def has_figures(row: Row) -> bool:
    return any(map(is_figure, row))


def is_row_of_words(row: Row) -> bool:
    return len(row) > 1 and not has_figures(row) and any(map(is_word, row))


def heading_rows(rows: Sequence[Row]) -> list[Row]:
    """Gives the rows at the top that have no figures."""
    return list(takewhile(lambda row: not has_figures(row), rows[:_HEADING_ROWS]))


def known_headings(rows: Sequence[Row], vocabulary: Vocabulary) -> int:
    """Counts the columns whose heading is in the vocabulary."""
    return len({cell.column for row in rows for cell in row if roles_of(cell.text, vocabulary)})


def roles_of(heading: str, vocabulary: Vocabulary) -> set[str]:
    """Gives the roles that a heading could have, in a budget or in a table of results.

    A symbol that the vocabulary lacks, such as x_i, has the role "figure".
    """
    roles = {
        vocabulary.role(section, heading, _OTHER_WORDS_OF_HEADING) for section in HEADING_SECTIONS
    }
    roles.discard("")
    if not roles and _SYMBOL.fullmatch(heading):
        return {"figure"}
    return roles


def starts_of_groups(headings: Sequence[str]) -> range:
    """Finds where each group of repeated headings begins: at 1 and 3 in "L x u x u"."""
    names = [heading.partition("_")[0] for heading in headings]  # x_PTB is an x
    for size in (2, 3, 4):
        group, count = names[-size:], 1
        while names[-size * (count + 1) : -size * count] == group:
            count += 1
        if count > 1 and len(set(group)) > 1:
            return range(len(names) - size * count, len(names), size)
    return range(0)


def texts(row: Row) -> list[str]:
    """Gives the texts of a row without case or spaces, so that two rows can be compared."""
    return [cell.text.casefold().replace(" ", "") for cell in row]


def columns_of(rows: Sequence[Row]) -> list[int]:
    return sorted({cell.column for row in rows for cell in row})


def is_caption(line: str) -> bool:
    return bool(_CAPTION.match(line)) and not says_continued(line)


def says_continued(line: str) -> bool:
    return len(line) < _SHORT_LINE and bool(_CONTINUED.search(line))


def is_page_number(line: str) -> bool:
    return len(line) < _SHORT_LINE and bool(_PAGE_NUMBER.search(line))


def is_total(row: Row, vocabulary: Vocabulary) -> bool:
    return any(names_total(cell.text, vocabulary) for cell in row if not is_figure(cell))


def names_total(label: str, vocabulary: Vocabulary) -> bool:
    """Tells whether the label is that of a budget's total, as "Combined uncertainty" is."""
    if _SYMBOL_OF_TOTAL.fullmatch(label):
        return True
    match = vocabulary.match("budget_totals", label)
    if match is None or match.role in ("other", "subtotal"):
        return False
    phrase = words_of(label)[match.start : match.start + match.length]
    if all(len(word) < 3 for word in phrase):
        return match.others == 0  # among other words, U or k may be part of a source's name
    return match.others <= _OTHER_WORDS_OF_TOTAL
