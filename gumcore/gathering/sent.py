"""What one file holds: a participant's results, its budgets, or the results of all."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gumcore.auditing.examination import examine
from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.files import budgets_in
from gumcore.auditing.reading.options import Options
from gumcore.comparison.reading.one_lab.interpreting import interpretations, laboratories_in
from gumcore.comparison.reading.one_lab.printed import Interpretation, Result
from gumcore.errors import InputError, Place, located
from gumcore.model.units import Unit
from gumcore.tables.regions import Region, read_regions
from gumcore.tables.vocabulary import load_vocabulary

_ONLY_IN_BUDGETS = {"sensitivity", "contribution", "divisor"}


@dataclass(frozen=True)
class SentBudget:
    name: str  # as the audit has it
    title: str  # that name, and the line above it if the name lacks that
    is_in_length: bool  # in terms of L, so that it serves every length
    u: float
    unit: Unit


@dataclass(frozen=True)
class Sent:
    path: Path
    labs: Sequence[str] = ()  # that its table of results names
    interpretations: Sequence[Interpretation] = ()  # of one participant's results
    budgets: list[SentBudget] = field(default_factory=list)
    fault: InputError | None = None  # why it, or its table of results, cannot be read
    budget_fault: InputError | None = None  # why a table that looks like a budget cannot

    @property
    def is_of_several_labs(self) -> bool:
        return len(self.labs) > 1

    @property
    def results(self) -> Sequence[Result]:
        """Those that can be taken without asking anything."""
        sure = [reading for reading in self.interpretations if not reading.questions]
        return sure[0].results if sure else ()


def read_sent(path: Path) -> Sent:
    """Whatever is wrong with the file is told in what this gives, and never raised."""
    vocabulary = load_vocabulary(None)
    try:
        regions = read_regions(path, vocabulary)
    except InputError as error:
        return Sent(path, fault=error)
    labs: Sequence[str] = ()
    readings: Sequence[Interpretation] = ()
    fault = None
    try:
        with located(Place(str(path))):
            labs = laboratories_in(regions, vocabulary)
            if len(labs) > 1:
                return Sent(path, labs)
            readings = interpretations(regions, vocabulary)
    except InputError as error:
        fault = error
    of_results = {cell.place for reading in readings for cell in reading.cells}
    try:
        budgets = _budgets(path, regions, of_results)
    except InputError as error:
        return Sent(path, labs, readings, fault=fault, budget_fault=error)
    return Sent(path, labs, readings, budgets, fault)


def _budgets(
    path: Path, regions: Sequence[Region], of_results: Collection[Place]
) -> list[SentBudget]:
    """The audit makes a budget of any table if it finds no better, even of that of the results."""
    budgets = []
    for printed in budgets_in(path, Options()):
        if isinstance(printed, InputError):
            raise printed
        sources = {row.place for row in printed.rows}
        if sources.isdisjoint(of_results) and _is_more_than_a_list(printed):
            title = printed.name
            if title == path.stem:  # the audit names a file's only budget after the file
                title += f": {_lines_above(sources, regions)}"
            is_in_length = printed.in_length is not None
            budgets.append(SentBudget(printed.name, title, is_in_length, *_combined_u(printed)))
    return budgets


def _combined_u(printed: PrintedBudget) -> tuple[float, Unit]:
    """As it is printed, since that is what the laboratory would report, or else from the rows."""
    if claim := printed.claims.get("u"):
        return claim.span.point, claim.unit if claim.unit.symbol else printed.unit
    return examine(printed).totals.u.point, printed.unit


def _is_more_than_a_list(printed: PrintedBudget) -> bool:
    columns = {role for row in printed.rows for role in row.figures}
    return bool(printed.claims or columns & _ONLY_IN_BUDGETS) or printed.has_total_labels


def _lines_above(sources: Collection[Place], regions: Sequence[Region]) -> str:
    """The sheet, and two lines before the first source, since the nearer may be a subheading."""
    for region in regions:
        lines = [line.text for line in region.above[-1:]]
        for row in region.rows:
            filled = [cell for cell in row if cell]
            if any(cell.place in sources for cell in filled):
                return " ".join([region.sheet, *lines[-2:]]).strip()
            if len(filled) == 1:
                lines.append(filled[0].text)
    return ""
