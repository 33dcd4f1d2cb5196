"""Text with positions, as a PDF or a console has it. x runs to the right and y down the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gumcore.tables.shapes import is_figure_text

# Distances between two lines, in heights of the font. Lines that are nearer than HALF_A_LINE
# overlap: they are cells of one row, each centred in its height.
HALF_A_LINE, _ORDINARY_DISTANCE = 0.9, 1.2
WRAPPED = 1.55  # the greatest between two lines of one cell

_MARK = re.compile(
    r"""[A-Z]?\.?\d+(\.\d+)*\.?     # the number of a section: 4.2 or A.1
      | [-–•*·†‡]+                  # a bullet
      | [(\[]?\w{1,2}[)\]]          # (a), 1) or [3]
      | [⁰¹²³⁴-⁹ᵃᵇᶜᵈ⁽⁾]+            # the raised mark of a footnote""",
    re.VERBOSE,
)
_SHORTEST_TITLE = 12  # characters
_REMARK = re.compile(r"\([^\W\d]")  # the start of (k = 2)


class Phrase(NamedTuple):
    """Words with no more than a space between them."""

    text: str
    left: float
    right: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_figure(self) -> bool:
        """A remark such as (k = 2), wrapped onto a line of its own, is none."""
        return is_figure_text(self.text) and not _REMARK.match(self.text)

    def overlaps(self, other: "Phrase") -> bool:
        return self.left < other.right and other.left < self.right

    def spans_several(self, others: Sequence["Phrase"]) -> bool:
        return sum(map(self.overlaps, others)) > 1


class Rule(NamedTuple):
    at: float  # y for a horizontal one, x for a vertical one
    start: float
    end: float

    def covers(self, position: float) -> bool:
        return self.start <= position <= self.end


@dataclass(frozen=True)
class Line:
    phrases: Sequence[Phrase]
    y: float  # of its baseline
    size: float  # of its font
    number: int
    page: int | None = None
    rules_above: Sequence[Rule] = ()  # horizontal, between it and the line before
    borders: Sequence[float] = ()  # the vertical rules that cross it
    is_heading: bool = False  # though it has figures, such as nominal lengths

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @cached_property
    def has_cells(self) -> bool:
        """Whether the line has several cells, and is not a numbered title or an item of a list."""
        if len(self.phrases) == 2 and not self.borders and _MARK.fullmatch(self.phrases[0].text):
            return self.phrases[1].is_figure or len(self.phrases[1].text) < _SHORTEST_TITLE
        return len(self.phrases) > 1

    @cached_property
    def has_figures(self) -> bool:
        is_row = self.has_cells and not self.is_heading
        return is_row and any(phrase.is_figure for phrase in self.phrases)

    def distance_from(self, above: "Line") -> float:
        """Measures in heights of the font. Over a page break, it gives that of ordinary lines."""
        if self.page != above.page:
            return _ORDINARY_DISTANCE
        return (self.y - above.y) / min(self.size, above.size)
