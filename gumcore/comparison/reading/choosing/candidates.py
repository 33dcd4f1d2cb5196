"""Tries every layout on the blocks of a file, and weighs the evidence for each."""

import enum
import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.blocks.titles import Titles, is_derived
from gumcore.comparison.reading.layouts import matrix_evidence
from gumcore.comparison.reading.layouts.groups import read_groups
from gumcore.comparison.reading.layouts.groups_heading import find_groups
from gumcore.comparison.reading.layouts.long import (
    heading_at,
    known_roles,
    likeliest_heading,
    read_long,
)
from gumcore.comparison.reading.layouts.matrix import read_matrix
from gumcore.comparison.reading.layouts.matrix_shape import Matrix, find_matrix
from gumcore.comparison.reading.records import Layout, with_plus_minus_split
from gumcore.comparison.reading.roles import UNCERTAINTIES, Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.tables.cells import Row
from gumcore.tables.numbers import starts_with_number

_MOST_ROWS_TO_TRANSPOSE = 2000
_MOST_LABEL_COLUMNS = 3  # that make the heading of a transposed table
_ROWS_WITH_BUDGET_HEADINGS = 3  # that are searched for them
_ONLY_IN_BUDGETS = ("distribution", "divisor", "sensitivity", "contribution")


class Fit(enum.IntEnum):
    """How sure it is that a candidate holds the results."""

    NONE = 0  # only if the user names its columns
    POSSIBLE = 1  # it has the shape, or some of the headings
    DERIVED = 2  # it reads as results, but its caption says that it was computed from them
    RESULTS = 3  # its headings or its titles say that it holds results


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way to read a block, or a pair of matrices."""

    kind: str  # "long", "across" (long, but transposed), "groups", "matrix" or "matrices"
    blocks: Sequence[Block]
    fit: Fit
    evidence: int  # the headings and labels that this reading explains
    read: Callable[[], Layout]  # only what is chosen is read, so that nothing else can fail


def needs_uncertainties(choices: ComparisonFile) -> bool:
    return choices.estimator.needs_uncertainties and not choices.participants


class Candidates:
    def __init__(self, roles: Roles, choices: ComparisonFile) -> None:
        self._roles = roles
        self._options = choices.table
        self._needs_u = needs_uncertainties(choices)

    def among(self, blocks: Sequence[Block]) -> list[Candidate]:
        """Gives the best for each block, or for each pair of matrices, in the order of the file."""
        singles, matrices = [], []
        for block in blocks:
            matrix = self._matrix(block)
            best = max(self._of_block(block, matrix), key=lambda c: (c.fit, c.evidence))
            if is_budget(block, self._roles):
                best, matrix = replace(best, fit=Fit.NONE), None
            singles.append(best)
            if matrix and best.kind != "groups" and not self._has_spreads(matrix):
                matrices.append(matrix)
        pairs = self._pairs(matrices, matrix_evidence.of_uncertainties(matrices))
        paired = {block for pair in pairs for block in pair.blocks}
        singles = [candidate for candidate in singles if candidate.blocks[0] not in paired]
        return sorted([*pairs, *singles], key=lambda candidate: candidate.blocks[0].number)

    def in_two_files(self, values: Sequence[Block], spreads: Sequence[Block]) -> list[Candidate]:
        """Pairs the matrices of one file with those of the file that --uncertainties names."""
        second = list(filter(None, map(self._matrix, spreads)))
        second = [matrix for matrix in second if matrix.titles.role != "value"] or second
        first = filter(None, map(self._matrix, values))
        return self._pairs([m for m in first if m.titles.role not in UNCERTAINTIES], second)

    def _matrix(self, block: Block) -> Matrix | None:
        """A table in which the user has named a column of values is no matrix."""
        return None if "value" in self._roles.named_roles else find_matrix(block, self._roles)

    def _has_spreads(self, matrix: Matrix) -> bool:
        return matrix_evidence.has_uncertainties(matrix, self._roles)

    def _of_block(self, block: Block, matrix: Matrix | None) -> Iterator[Candidate]:
        """Gives every layout that may fit. Of two that score alike, the earlier will be taken."""
        yield from self._groups(block, is_transposed=False)
        yield self._long(block)
        if matrix:
            yield self._single_matrix(matrix)
        is_plain_matrix = matrix and matrix_evidence.has_only_rows_of_u(matrix, self._roles)
        if len(block.rows) <= _MOST_ROWS_TO_TRANSPOSE and not is_plain_matrix:
            yield from self._groups(block, is_transposed=True)
            yield from self._long_across(block)

    def _groups(self, block: Block, is_transposed: bool) -> Iterator[Candidate]:
        rows = block.region.transposed().rows if is_transposed else block.rows
        grouping = find_groups(rows[:_MOST_LABEL_COLUMNS] if is_transposed else rows, self._roles)
        if grouping:
            above = [] if is_transposed else rows[: max(grouping.start - 1, 0)]
            titles = block.titles(self._roles, [cell for row in above for cell in row])
            read = functools.partial(read_groups, rows, grouping, self._options.rows, is_transposed)
            yield self._candidate("groups", [block], Fit.RESULTS, grouping.evidence, read, titles)

    def _long(self, block: Block) -> Candidate:
        """Every block has this candidate, since the user may yet name its columns."""
        start = likeliest_heading(block, self._roles)
        heading = heading_at(block.rows, start or 0, self._roles)
        columns = self._roles.of_row(heading)
        known = {c.role for c in columns if c.is_named or start is not None} - {""}
        fit = _fit_as_long_table(block, heading, known)
        read = functools.partial(read_long, block.rows, start, self._roles, self._needs_u)
        return self._candidate("long", [block], fit, len(known), read, block.titles(self._roles))

    def _long_across(self, block: Block) -> Iterator[Candidate]:
        """Tries a long table on its side, with a result in each column."""
        rows = block.region.transposed().rows
        known = known_roles(rows[0], self._roles)
        has_labs = "lab" in known or not rows[0][0]
        # Laboratories with a mean under them have two known labels too, but most are not known.
        if has_labs and "value" in known and len(known) > sum(map(bool, rows[0])) / 2:

            def read() -> Layout:
                layout = read_long(rows, 0, self._roles, self._needs_u)
                return replace(layout, description=layout.description.replace("row", "column", 1))

            titles = block.titles(self._roles)
            yield self._candidate("across", [block], Fit.RESULTS, len(known) + 1, read, titles)

    def _single_matrix(self, matrix: Matrix) -> Candidate:
        evidence = sum(bool(column.role) for column in matrix.columns) + 1
        read = functools.partial(read_matrix, matrix, None, self._roles, self._options.rows)
        if self._has_spreads(matrix):
            fit = Fit.RESULTS
        elif matrix.titles.role in UNCERTAINTIES:
            fit, read = Fit.NONE, functools.partial(_refuse_lone_uncertainties, matrix)
        elif self._options.rows or matrix_evidence.holds_values(matrix, self._roles, self._needs_u):
            fit = Fit.RESULTS if matrix.titles.role == "value" else Fit.POSSIBLE
        else:
            fit, evidence = Fit.NONE, -1
        return self._candidate("matrix", [matrix.block], fit, evidence, read, matrix.titles)

    def _pairs(self, matrices: Sequence[Matrix], spreads: Sequence[Matrix]) -> list[Candidate]:
        pairs = []
        for values, spread in matrix_evidence.pairs(matrices, spreads):
            read = functools.partial(read_matrix, values, spread, self._roles, self._options.rows)
            blocks = [values.block, spread.block]
            pairs.append(self._candidate("matrices", blocks, Fit.RESULTS, 0, read, values.titles))
        return pairs

    def _candidate(
        self,
        kind: str,
        blocks: Sequence[Block],
        fit: Fit,
        evidence: int,
        read: Callable[[], Layout],
        titles: Titles,
    ) -> Candidate:
        @functools.cache
        def with_titles() -> Layout:
            layout = read()
            records = titles.applied(map(with_plus_minus_split, layout.records), self._options)
            return replace(layout, records=records)

        lines = blocks[0].lines
        names = [lines.caption] if lines.caption else lines.above[:1]
        if fit == Fit.RESULTS and any(is_derived(line, self._roles) for line in names):
            fit = Fit.DERIVED
        return Candidate(kind, blocks, fit, evidence, with_titles)


def _fit_as_long_table(block: Block, heading: Row, known: set[str]) -> Fit:
    """A long table of results has values, and laboratories or at least names under a blank."""
    has_figures = block.heading_rows < len(block.rows)
    has_names = not heading[0] and not starts_with_number(block.rows[-1][0])
    if "value" in known and ("lab" in known or has_names):
        return Fit.RESULTS if has_figures else Fit.POSSIBLE
    return Fit.POSSIBLE if len(known - {"ignore"}) >= 2 and has_figures else Fit.NONE


def is_budget(block: Block, roles: Roles) -> bool:
    """A budget has values and uncertainties too, but of input quantities, not of laboratories."""
    heading = block.rows[: min(block.heading_rows, _ROWS_WITH_BUDGET_HEADINGS)]
    cells = [cell for row in heading for cell in row if cell]
    if roles.named_roles or any(roles.of(cell).role == "lab" for cell in cells):
        return False
    return heads_a_budget(cells, roles)


def heads_a_budget(cells: Row, roles: Roles) -> bool:
    of_budgets = {roles.vocabulary.role("budget_columns", cell.text, others=2) for cell in cells}
    return not of_budgets.isdisjoint(_ONLY_IN_BUDGETS)


def _refuse_lone_uncertainties(matrix: Matrix) -> Layout:
    raise matrix.corner.cell.error(
        "by its title this matrix holds uncertainties, but no matrix of values has its labels.",
        "Give both the same labels. If the values are in another file, name this one with "
        "--uncertainties.",
    )
