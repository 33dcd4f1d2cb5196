"""Writes the text of a budget file, whose model is the sum of a table's rows."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from gumcore.auditing.examination import Examined
from gumcore.auditing.export.inputs import Input, as_input, for_differences, written
from gumcore.auditing.export.names import Names, symbol_of
from gumcore.auditing.printed import Figure
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.budget.yaml_text import as_flow
from gumcore.errors import InputError, printable
from gumcore.model import units
from gumcore.model.units import Unit

_PREAMBLE = """\
# Made from a budget table. Each input is the error of one source, so its value is zero and the
# model is a sum. Put your measurement equation and estimates in their place, and gumcore finds the
# sensitivities itself.
gumcore: 1"""
_PREAMBLE_OF_SUM = """\
# Made from a budget table, whose rows are added or subtracted as their sensitivities say.
# The result is right only if that is your measurement equation.
gumcore: 1"""
_PREAMBLE_OF_DEVIATION = """\
# Made from a budget table. Its sensitivities give the uncertainty but not the value, so y is the
# deviation from the result. Type your measurement equation in its place to get the result itself.
gumcore: 1"""

_SIGNS = {"1": "+", "-1": "-"}  # of these sensitivities
_LEAST_K, _LARGEST_K = 0.1, 7  # that a budget file takes


@dataclass(frozen=True)
class _Source:
    """What one row puts into three sections of the file."""

    term: str  # of the sum, with its sign
    parameter: str | None  # the line of its sensitivity, unless that is 1
    input: str  # its line


def budget_text(examined: Examined, keeps_estimates: bool = False) -> str:
    """Each input has the value zero, unless the table's estimates are to be kept."""
    _require_exportable(examined)
    printed = examined.printed
    unit = for_differences(printed.unit)
    preamble, sources = _preamble_and_sources(examined, unit, keeps_estimates)

    lines = [preamble]
    if printed.in_length:
        length = printed.in_length.length
        shown = written(float(length.number), length.unit)
        lines.append(f"# The table is in terms of L. These are its figures at L = {shown}.")
    lines.append(f"title: {as_flow(printable(printed.name))}")
    terms = "\n      ".join(source.term for source in sources)
    lines += ["model: >", f"  y = {terms.removeprefix('+ ')}"]
    if unit.symbol:
        lines.append(f"outputs: {as_flow({'y': {'unit': units.printed(unit.symbol)}})}")
    if parameters := [source.parameter for source in sources if source.parameter]:
        lines += ["parameters:", *parameters]
    lines += ["inputs:", *(source.input for source in sources)]
    lines += _totals(printed.claims)
    lines += _rows_left_out(examined)
    return "\n".join(lines) + "\n"


def _preamble_and_sources(
    examined: Examined, unit: Unit, keeps_estimates: bool
) -> tuple[str, list[_Source]]:
    inputs = [(row, as_input(row, unit)) for row in examined.rows]
    if not (keeps_estimates and any(exported.estimate for _, exported in inputs)):
        preamble, is_sum = _PREAMBLE, False
        inputs = [(row, replace(exported, estimate="")) for row, exported in inputs]
    elif all(_adds_up(row, exported) for row, exported in inputs):
        preamble, is_sum = _PREAMBLE_OF_SUM, True
    else:
        preamble, is_sum = _PREAMBLE_OF_DEVIATION, False
    names = Names()
    return preamble, [_source(row, exported, names, is_sum) for row, exported in inputs]


def _require_exportable(examined: Examined) -> None:
    place = examined.printed.place
    for finding in examined.verdict.findings:
        if finding.code in ("not-understood", "unit"):
            cause = f"the table cannot be exported. {finding.message}"
            raise InputError(cause, "Mend that first.", place)
    if any(row.printed.is_covariance for row in examined.rows):
        fix = 'Remove that row, and add "correlations" to the exported file.'
        raise InputError("a row for a correlation cannot be exported.", fix, place)
    if not math.isfinite(examined.totals.u.point):
        cause = "the table cannot be exported. Its rows overflow."
        raise InputError(cause, "Mend that first.", place)


def _adds_up(row: CheckedRow, exported: Input) -> bool:
    """Whether the row's estimate, if it has one, may simply be a term of the result."""
    estimate = row.printed.figures.get("estimate")
    if exported.estimate:
        return exported.sensitivity in _SIGNS and not (estimate and estimate.unit.offset)
    return not (estimate and estimate.value)


def _source(row: CheckedRow, exported: Input, names: Names, is_sum: bool) -> _Source:
    name = names.new(symbol_of(row.printed))
    line = _line_of_input(name, row, exported)
    term = name
    if exported.estimate and not is_sum:
        term = f"({name} - [{exported.estimate}])"
    if exported.sensitivity == "1" or (is_sum and exported.sensitivity in _SIGNS):
        return _Source(f"{_SIGNS[exported.sensitivity]} {term}", None, line)
    factor = names.new(f"c_{name}")
    return _Source(f"+ {factor}*{term}", f"  {factor}: {as_flow(exported.sensitivity)}", line)


def _line_of_input(name: str, row: CheckedRow, exported: Input) -> str:
    keys = dict(exported.keys)
    if row.name != name:
        keys["description"] = printable(row.name)
    if exported.estimate:
        return f"  {name}: {as_flow(keys | {'value': exported.estimate})}"
    line = f"  {name}: {as_flow(keys)}"
    if estimate := row.printed.figures.get("estimate"):
        line += f"  # estimate: {written(estimate.value, estimate.unit)}"
    return line


def _totals(claims: Mapping[str, Figure]) -> Iterator[str]:
    """The lines of `coverage` and `claimed`."""
    claimed = {role: _as_printed(claims[role]) for role in ("u", "dof", "k", "U") if role in claims}
    if "k" in claims and _LEAST_K <= claims["k"].value <= _LARGEST_K:
        yield f"coverage: {as_flow({'k': claimed['k']})}"
    if "u" in claims or "U" in claims:
        yield f"claimed: {as_flow(claimed)}"


def _as_printed(figure: Figure) -> str:
    """The figure with the digits that it had, which an audit of the file needs."""
    span, unit = figure.span, for_differences(figure.unit)
    if figure.digits is None:
        return written(figure.value, unit)
    decimals = 0
    if span.point < span.high < math.inf:
        step = 2 * (span.high - span.point)
        decimals = max(round(-math.log10(step)), 0)
    return f"{span.point:.{decimals}f} {units.printed(unit.symbol)}".strip()


def _rows_left_out(examined: Examined) -> Iterator[str]:
    kept = {row.printed for row in examined.rows}
    for row in examined.printed.rows:
        if row not in kept and not row.is_subtotal:
            yield f"# Not taken as a source: {printable(row.name)}"
