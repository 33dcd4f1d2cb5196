"""The figures that stand beside each input and component of a file, rounded as in its report.

An array has one entry in the file, so its elements share their figures.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from gumcore.budget.budget import Declaration
from gumcore.budget.inspection.parts import Inspection
from gumcore.budget.tree import Path
from gumcore.documented import Documented
from gumcore.propagation.results import GumResult, Result, Row, Stated, Sweep
from gumcore.propagation.set_results import ResultSet
from gumcore.propagation.table import as_stated, whole_spreads
from gumcore.report import figures
from gumcore.report.budget.quotients import sensitivity
from gumcore.report.document import Figure
from gumcore.report.typography import Typography

_MOST_ROWS = 3000  # of all the budgets of a sweep or a set
_VARIOUS = "various"
_NEGLIGIBLE_SHARE = 0.0005  # which would show as 0.0 %


@dataclass(frozen=True)
class Beside:
    """What is known of one entry. A text is empty where it is not known, or does not apply."""

    keys: Path
    u: str = ""
    statistics: str = ""  # of its readings
    sensitivity: str = ""
    share: str = ""
    fraction: float = 0.0  # the share, unrounded
    remark: str = ""


@dataclass(frozen=True)
class OneBudget:
    """The figures of one output, at one point of a sweep or a set."""

    name: str
    entries: Sequence[Beside]
    note: str  # on what the figures are of, and on the variance that no entry has


def budgets_of(result: Documented) -> list[OneBudget]:
    """A budget for each output and point. Of a very long sweep or set, only the first ones."""
    budgets: list[OneBudget] = []
    rows = 0
    for where, point in _points(result):
        for name, output in point.outputs.items():
            if output.gum and rows < _MOST_ROWS:
                rows += len(output.gum.rows)
                budget = _budget(name + where, output.gum, output.unit, point._declaration)
                budgets.append(_of_a_point(budget) if where else budget)
    return budgets


def without_result(inspection: Inspection) -> list[Beside]:
    """The u and the statistics of each entry that is complete, which need no model."""
    budget = inspection.partial
    if budget is None:
        return []
    spreads = [
        (source.name, source.spread) for quantity in budget.inputs for source in quantity.sources
    ]
    spreads += [(quantity.name, spread) for quantity, spread in whole_spreads(budget).items()]
    unknown = [fault.keys for fault in inspection.faults]
    unknown += [("inputs", name) for name in inspection.incomplete]
    by_entry: dict[Path, list[Stated]] = {}
    for name, spread in spreads:
        keys, is_whole = _entry_of(name, budget.declaration)
        is_stand_in = len(keys) > 2 and any(place[:4] == keys for place in unknown)
        if is_whole and not is_stand_in and keys not in unknown:
            by_entry.setdefault(keys, []).append(as_stated(spread))
    return [Beside(keys, _u(stated), _statistics(stated)) for keys, stated in by_entry.items()]


def _points(result: Documented) -> Iterator[tuple[str, Result]]:
    if isinstance(result, Result):
        yield "", result
    elif isinstance(result, Sweep):
        for point in result.points:
            yield f" at {result.parameter} = {point.parameters[result.parameter]}", point
    elif isinstance(result, ResultSet):
        for row in result.points:
            label = next(filter(None, [*row.labels.values(), *row.settings.values()]), "")
            yield f" in row {row.row} ({label})", row


def _of_a_point(budget: OneBudget) -> OneBudget:
    note = f"For {budget.name}, whose values may differ from those below. {budget.note}"
    return replace(budget, note=note.strip())


def _entry_of(name: str, declaration: Declaration) -> tuple[Path, bool]:
    """The keys of the entry that has a row such as F[2].drift, and whether the row is all of it.

    It is not if it is one of the rows that the entry imports. The keys are empty for a fit's row.
    """
    element, _, rest = name.partition(".")
    input_name = element.partition("[")[0]
    if input_name not in declaration.content.inputs:
        return (), False
    keys: Path = ("inputs", input_name)
    components = [part.name for part in declaration.content.inputs[input_name].components or ()]
    if rest in components:
        return (*keys, "components", components.index(rest)), True
    for index, component in enumerate(components):
        if rest.startswith(f"{component}."):
            return (*keys, "components", index), False
    return keys, not rest


def _budget(name: str, gum: GumResult, unit: str, declaration: Declaration) -> OneBudget:
    wholes: dict[Path, list[Row]] = {}
    imported: dict[Path, list[Row]] = {}
    for row in (*gum.inputs, *gum.rows):
        keys, is_whole = _entry_of(row.name, declaration)
        (wholes if is_whole else imported).setdefault(keys, []).append(row)
    entries = [_beside(keys, rows, unit) for keys, rows in wholes.items()]
    for keys, rows in imported.items():
        if keys and keys not in wholes:
            remark = "The sum of the shares of the rows that it imports."
            entries.append(Beside(keys, share=_share(rows), fraction=_sum(rows), remark=remark))
    return OneBudget(name, entries, " ".join(_notes(gum, imported.get((), []))))


def _beside(keys: Path, rows: Sequence[Row], unit: str) -> Beside:
    stated = [row.stated for row in rows]
    slopes = list(dict.fromkeys(_text(sensitivity(element, unit)) for element in stated))
    remark = ""
    if len(rows) > 1:
        remark = f"The share is the sum over its {len(rows)} elements. "
        remark += f"Their u is {_range(stated, _figure_of_u)}, and their sensitivity "
        remark += f"{_range(stated, lambda element: sensitivity(element, unit))}."
    elif rows[0].name.partition(".")[0].endswith("]"):
        remark = f"Only {rows[0].name} enters this result."
    slope = slopes[0] if len(slopes) == 1 else _VARIOUS
    return Beside(keys, _u(stated), _statistics(stated), slope, _share(rows), _sum(rows), remark)


def _notes(gum: GumResult, of_fits: Sequence[Row]) -> Iterator[str]:
    if gum.correlations:
        share = _text(figures.share(gum.correlation_share))
        yield f"The shares leave out the correlations, which have {share}."
    if gum.order == 2 and gum.second_order_rows:
        yield "Terms of second order have shares too, as the result shows."
    if _sum(of_fits) >= _NEGLIGIBLE_SHARE:
        yield f"The scatter of the fit has {_share(of_fits)}."


def _sum(rows: Iterable[Row]) -> float:
    return math.fsum(row.share for row in rows)


def _share(rows: Iterable[Row]) -> str:
    return _text(figures.share(_sum(rows)))


def _u(elements: Sequence[Stated]) -> str:
    """That of all elements, or else the greatest."""
    least, is_range, greatest = _range(elements, _figure_of_u).partition(" to ")
    return f"≤\u00a0{greatest}" if is_range else least


def _figure_of_u(stated: Stated) -> Figure:
    return figures.uncertainty(stated.u, stated.unit)


def _range(elements: Sequence[Stated], figure_of: Callable[[Stated], Figure]) -> str:
    """The figure that all elements have, or else the least and the greatest."""
    if len({stated.unit for stated in elements}) > 1:
        return _VARIOUS
    ordered = sorted(map(figure_of, elements), key=lambda figure: figure.value)
    return " to ".join(dict.fromkeys([_text(ordered[0]), _text(ordered[-1])]))


def _statistics(elements: Sequence[Stated]) -> str:
    first = elements[0]
    if not first.n:
        return ""
    n = _range(elements, lambda stated: figures.count(stated.n or 0))
    mean = _range(elements, lambda one: figures.estimate(one.mean or 0.0, one.u, one.unit))
    s = _range(elements, lambda stated: figures.uncertainty(stated.amount, stated.unit))
    if first.anova:
        return f"n = {n}, mean {mean}, s of the batch means {s}"
    return f"n = {n}, mean {mean}, {'pooled s' if first.pooled else 's'} = {s}"


def _text(figure: Figure) -> str:
    """In a narrow column, the unit may go on a line of its own."""
    typography = Typography()
    unit = typography.line(figures.with_unit("", figure.unit))
    return typography.figure(figure.shown) + unit.replace("\u00a0", " ", 1)
