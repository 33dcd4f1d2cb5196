"""Finds the totals in a row of a table or in a sentence, by their labels."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.labels import Meaning, unit_in
from gumcore.auditing.reading.lengths import with_root_sign
from gumcore.auditing.reading.total_labels import total_meaning, total_symbol
from gumcore.tables.cells import Cell, Row
from gumcore.tables.vocabulary import Vocabulary

NO_COLUMN = -1  # of a figure within its label, or outside the columns of the budget

COVERAGE_FACTOR = re.compile(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)")  # "k = 2.05"
PROBABILITY = re.compile(r"(?<![\d.,])([6-9]\d(?:[.,]\d+)?)\s*%")  # "95.45 %", from 60 % upwards
SENTENCE_END = re.compile(r"\.\s+(?=[A-ZÀ-Þ])")  # a full stop before a capital
_LENGTH = re.compile(r"\bL\s*=\s*[\d.,]+\s*[^\W\d]+")  # "L = 100 mm"
_FIGURE = re.compile(
    r"""(?P<figure>Q\ ?[\[(].*?[\])]                            # a quantity equation,
          |√[\[(][^=;]*\bL\b[^=;]*?(?:²|\^2)[\])]               # the same with a root,
          |(?<![\w.,])\d+(?:[ ]\d{3})*(?:[.,]\d+)?              # or a number that is no index,
           (?:[eE][-+]?\d+|\s?[×·x]\s?10\^?[-−⁻]?[\d⁰¹²³⁴-⁹]+)? # with its power of ten
          |∞)
        (?P<unit>\s?[^\s\d,;:=()×·*±][^\s,;:=()]*)?             # and what may be its unit
    """,
    re.VERBOSE,
)
# After a figure, what shows that it is only a step, as in "U = 2 × 0.023 = 0.046".
_WORKING = re.compile(
    r"""(?:[^=≈,;\w]                     # More arithmetic: operators and spaces,
          |[\d²]|[.,](?=\d)              # numbers,
          |u_?c|\bx\b|[nµμm]m\b          # u_c, an x for ×, and units of length,
        )*[=≈]                           # and then a sign of equality.
    """,
    re.VERBOSE,
)
# Before a figure that only says what is measured, as in "for the 25 mm gauge".
_ARTICLE = re.compile(r"\b(?:the|an?|for|at|für|bei|das|den|pour|le|la|el|para|per|il)\s$")
# "p = 95 %" or "95.45 percent", but not a relative humidity.
_USUAL_PROBABILITY = re.compile(
    r"(?:p\s*=\s*)?(?<![\d.,])(?:68|95|99)(?:[.,]\d+)?\s*(?:%|per ?cent)(?!\s*r\.?\s?[hf]\b)", re.I
)
_PROBABILITY_AS_FRACTION = re.compile(r"\b[pP]\s*=\s*0[.,]95\d*")  # "p = 0.95"
_TERM_IN_LENGTH = re.compile(r"\s*\+[^,;=()]*\bL\b")  # the " + 0.1 L" of "20 nm + 0.1 L"
_ESTIMATE_WITH_UNCERTAINTY = re.compile(r"\([^()]*(±[^()]*)\)")  # "(50.000 ± 0.030)"
_LEADING_NUMBER = re.compile(r"^[\d.,]+\s?")
_EMPTY_BRACKETS = re.compile(r"\(\W*\)")  # what is left of "(k = 2)" without its k
_SPACE_BEFORE_ARGUMENT = re.compile(r"\s+(?=\()")  # in "u_c (l)"
_LEADS_TO_A_FIGURE = re.compile(r"[=:≈±]$|[^\W\d]$|\)$")  # the end of "U =", "… is" or "u(y)"


@dataclass(frozen=True)
class Total:
    """A label such as "Combined uncertainty", with the figures that go with it."""

    label: Cell
    meaning: Meaning
    figures: Sequence[tuple[int, Cell]] = ()  # each with the index of its column, or NO_COLUMN
    words: str = ""  # all that stand with it, which may give k, p or a unit

    @property
    def role(self) -> str:
        return self.meaning.role

    @property
    def is_in_label(self) -> bool:
        return any(index == NO_COLUMN for index, _ in self.figures)

    def as_role(self, role: str) -> "Total":
        return replace(self, meaning=replace(self.meaning, roles=(role,)))


class Stacked(list[Cell]):
    """A row that is made of a label and the figure that stood under it."""


def totals_in_row(row: Row, vocabulary: Vocabulary) -> list[Total]:
    """Finds the totals in a row such as "u_c | 12 | U | 24", where words label what follows them.

    If a row has one label and no figure after it, the figures before it are meant.
    """
    cells = [(index, cell) for index, cell in enumerate(row) if cell]
    totals: list[Total] = []
    leading: list[tuple[int, Cell]] = []
    words: list[Cell] = []
    runs = itertools.groupby(cells, lambda pair: _is_bare_figure(pair[1], vocabulary))
    for are_figures, run in runs:
        if not are_figures:
            label = [cell for _, cell in run]
            totals += _labelled(label, vocabulary)
            words += label
        elif totals:
            totals[-1] = replace(totals[-1], figures=[*totals[-1].figures, *run])
        else:
            leading += run
    if len(totals) == 1 and not totals[0].figures:
        totals[0] = replace(totals[0], figures=leading)
    text = " ".join(cell.text for cell in words)
    return [_told_by_its_k(replace(total, words=text)) for total in totals]


def _told_by_its_k(total: Total) -> Total:
    """In "k = 2 | 24", the figure beside the label is U, unless it only repeats the k."""
    if total.role != "k" or len(total.figures) < 2:
        return total
    (column_of_k, k), (column, beside) = total.figures[:2]
    if column_of_k == NO_COLUMN and column != NO_COLUMN and beside.text != k.text:
        return replace(total.as_role("U"), figures=total.figures[1:])
    return total


def _is_bare_figure(cell: Cell, vocabulary: Vocabulary) -> bool:
    """Tells whether it is a figure that does not say which total it is, as "u_c = 5 nm" does."""
    is_named = "=" in cell.text[1:] and not cell.text[0].isdigit()
    return holds_figure(cell) and not (is_named and any(totals_in_sentence(cell, vocabulary)))


def _labelled(cells: Sequence[Cell], vocabulary: Vocabulary) -> list[Total]:
    """Gives the totals that a run of words states with their figures, or the one that it labels."""
    stated = [total for cell in cells for total in totals_in_sentence(cell, vocabulary)]
    if any(total.role != "k" for total in stated):
        return stated
    meaning = _meaning_of_label(cells, vocabulary)
    if not meaning.role or (stated and meaning.role == "k"):
        return stated
    return [Total(cells[0], meaning)]


def _meaning_of_label(cells: Sequence[Cell], vocabulary: Vocabulary) -> Meaning:
    """A label may be cut over cells, even within a word: "Combined unc | ertainty"."""
    texts = [cell.text for cell in cells]
    spellings = [" ".join(texts), "".join(texts), *texts]
    meanings = [total_meaning(text, vocabulary) for text in spellings]
    known = [meaning for meaning in meanings if meaning.role]
    plain = [meaning for meaning in known if meaning.is_plain]
    return (plain or known)[0] if known else Meaning()


def totals_in_sentence(cell: Cell, vocabulary: Vocabulary) -> Iterator[Total]:
    """Finds the totals in "U = k·uc = 30 nm (k = 2)" or "The combined uncertainty is 15 nm"."""
    text = _without_other_figures(cell.text)
    has_k = re.search(r"\bk\b", cell.text) is not None
    roles = set()
    for label, figure in _labelled_figures(text):
        meaning = _meaning_before_figure(label, vocabulary, has_k)
        if meaning.role and meaning.role not in roles:
            roles.add(meaning.role)
            yield _total_within(cell, meaning, figure)
    k = COVERAGE_FACTOR.search(cell.text)
    if k and "U" not in roles:
        yield _total_within(cell, Meaning(("k",)), k[1])


def _labelled_figures(text: str) -> Iterator[tuple[str, str]]:
    """Gives each figure of a sentence that may be a total, after the words that lead up to it."""
    start = 0
    for match in _FIGURE.finditer(text):
        if _WORKING.match(text, match.end("figure")) or _ARTICLE.search(text[: match.start()]):
            continue
        figure = match["figure"]
        unit = (match["unit"] or "").rstrip(".")
        if unit_in(unit).symbol:
            figure += unit
        if term := _TERM_IN_LENGTH.match(text[match.start() + len(figure) :]):
            figure += term[0]
        yield text[start : match.start()], figure
        start = max(start, match.start() + len(figure))


def _total_within(sentence: Cell, meaning: Meaning, figure: str) -> Total:
    cell = replace(sentence, text=figure, stored=None)
    return Total(sentence, meaning, [(NO_COLUMN, cell)], sentence.text)


def _without_other_figures(text: str) -> str:
    """Takes the estimate, k, L and the probability out of a sentence."""
    text = _ESTIMATE_WITH_UNCERTAINTY.sub(r"\1", with_root_sign(text))
    for pattern in (COVERAGE_FACTOR, _LENGTH, _USUAL_PROBABILITY):
        text = pattern.sub("", text)
    return text


def expanded_by_its_coverage(cell: Cell) -> list[Total]:
    """Whatever its words, a sentence with k or a probability, and one quantity, states U."""
    figures = _FIGURE.finditer(_without_other_figures(cell.text))
    texts = [match[0].rstrip(".") for match in figures if match["unit"]]
    quantities = [text for text in texts if unit_in(_LEADING_NUMBER.sub("", text)).symbol]
    if len(quantities) != 1 or not _states_coverage(cell.text):
        return []
    return [_total_within(cell, Meaning(("U",)), quantities[0])]


def _states_coverage(text: str) -> bool:
    """Tells whether a sentence gives k, or a coverage probability of about 95 %."""
    if COVERAGE_FACTOR.search(text) or _PROBABILITY_AS_FRACTION.search(text):
        return True
    return any(
        re.search(r"(?<![\d.,])95", probability) for probability in _USUAL_PROBABILITY.findall(text)
    )


def _meaning_before_figure(words: str, vocabulary: Vocabulary, has_k: bool) -> Meaning:
    """Reads the words that lead up to a figure: "The combined uncertainty is", "so U =" or "±"."""
    label = _EMPTY_BRACKETS.sub("", SENTENCE_END.split(words)[-1]).strip(" ,;.")
    named = label.partition("=")[0].strip()
    meaning = total_meaning(named, vocabulary)
    if not meaning.role and "=" in label:
        symbol = total_symbol(_SPACE_BEFORE_ARGUMENT.sub("", named).rpartition(" ")[2])
        if symbol and symbol != "p":
            meaning = Meaning((symbol,))
    if not meaning.role and label.endswith("±") and has_k:
        return Meaning(("U",))
    if meaning.role in ("other", "sum", "subtotal") or not _LEADS_TO_A_FIGURE.search(label):
        return Meaning()
    return meaning


def with_totals_in_rows(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """Gives a row of its own to each label that has its figure below it.

    u_c   k   U      becomes     u_c   12
    12    2   24                 k     2
                                 U     24
    """
    result: list[Row] = []
    for row, below in itertools.pairwise([*rows, []]):
        above = result[-1] if result else []
        pairs = _labels_over_figures(above, row, below)
        if _are_totals(pairs, vocabulary):
            blanks = [replace(row[0], text="", stored=None) for _ in row[2:]]
            result.pop()  # the labels
            result += [Stacked([label, figure, *blanks]) for label, figure in pairs]
        else:
            result.append(row)
    return result


def _labels_over_figures(above: Row, row: Row, below: Row) -> list[tuple[Cell, Cell]]:
    """Pairs the cells of two rows. A long last row may begin with the name of the result."""
    pairs = [(label, cell) for label, cell in zip(above, row, strict=False) if label or cell]
    is_last = not any(map(holds_figure, below))
    if is_last and len(pairs) > 3 and not holds_figure(pairs[0][1]):
        return pairs[1:]
    return pairs


def _are_totals(pairs: Sequence[tuple[Cell, Cell]], vocabulary: Vocabulary) -> bool:
    """Tells whether all are totals with their figures. Of three or more, one may be the result."""
    if len(pairs) < 2:
        return False
    for label, figure in pairs:
        if not label or holds_figure(label) or not holds_figure(figure):
            return False
    unknown = sum(not total_meaning(label.text, vocabulary).role for label, _ in pairs)
    return unknown <= (1 if len(pairs) > 2 else 0)
