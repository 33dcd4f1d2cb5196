"""Tells the sources of a table from its totals and its remarks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gumcore.auditing.reading.labels import Total, totals_in
from gumcore.auditing.reading.vocabulary import Meaning
from gumcore.errors import quoted
from gumcore.tables.cells import Row
from gumcore.tables.numbers import starts_with_number

_CHAIN = ("spread", "u", "sensitivity", "contribution")
_OF_WORDS = ("distribution", "type", "unit", "sensitivity_unit")
_OF_A_RESULT = re.compile(r"\b(U|u_?c|CMC)\b|(?i:uncertaint|result)")


@dataclass
class Layout:
    columns: Mapping[int, Meaning]
    sources: list[Row] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def _filled(self, row: Row, *roles: str) -> int:
        return sum(starts_with_number(row[i]) for i, m in self.columns.items() if m.role in roles)

    def totals_of(self, row: Row) -> list[Total]:
        """A source may be called k or p too, but then its row is filled in like the others."""
        is_named = any(row[i] for i, m in self.columns.items() if m.role == "source")
        # There, U is for U-shaped and K for the kelvin.
        words = [
            i for i, m in self.columns.items() if m.role in _OF_WORDS and len(row[i].text) == 1
        ]
        found, filled = totals_in(row, words if is_named else ()), self._filled(row, *_CHAIN)
        if not found or filled <= len(found):
            return found
        first = next(cell for cell in row if cell and not starts_with_number(cell))
        leads = len(found[0].meaning.word) >= 3 and found[0].label == first
        return found if leads and filled < 3 else []

    def sort(self, above: Sequence[Row], body: Sequence[Row]) -> None:
        self.totals = [total for row in above for total in self.totals_of(row)]
        found = [self.totals_of(row) for row in body]
        combined = [i for i, own in enumerate(found) if any(t.meaning.role == "u" for t in own)]
        for index, (row, own) in enumerate(zip(body, found, strict=True)):
            text = " ".join(cell.text for cell in row if cell)
            is_before = bool(combined) and index < combined[0]
            is_after = bool(combined and self.sources) and index > combined[-1]
            count = self._filled(row, *_CHAIN, "square")
            # "Expanded uncertainty of the reference", among the sources, is one of them.
            if own and not (is_before and re.search(r"(?i)uncertainty (of|from|due)\b", text)):
                self.totals += own
            elif is_after and re.match(r"(?i)(total|sum)\b", text):
                self.notes.append(f"The sums of line {row[0].row} are not checked.")
            elif _OF_A_RESULT.search(text) and count <= is_after and (is_after or row == body[-1]):
                if re.search(r"\d", text):
                    self.notes.append(f"Line {row[0].row} is not checked: {quoted(text)}.")
            else:
                self.sources.append(row)
        if not any(total.meaning.role == "u" for total in self.totals):
            self._take_result_row()

    def _take_result_row(self) -> None:
        """As in EA-4/02, where the last row has only the measurand's symbol, value and u."""
        rows = [row for row in self.sources if self._filled(row, *_CHAIN)]
        if len(rows) < 3 or self._is_worked(rows[-1]) or not all(map(self._is_worked, rows[:-1])):
            return
        label = next(cell for cell in rows[-1] if cell)
        cells = [(i, cell) for i, cell in enumerate(rows[-1]) if starts_with_number(cell)]
        self.sources.remove(rows[-1])
        self.totals.insert(0, Total(label, Meaning("u"), cells))
        self.notes.append(f"The row {quoted(label.text)} is read as the combined uncertainty.")

    def _is_worked(self, row: Row) -> bool:
        has_shape = any(row[i] for i, m in self.columns.items() if m.role == "distribution")
        return self._filled(row, *_CHAIN, "divisor") + has_shape > 1
