"""Writes the text of a budget file, whose model is the sum of a table's rows."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gumcore.auditing.examination import Examined
from gumcore.auditing.export.inputs import as_input, for_differences, written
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

_LEAST_K, _LARGEST_K = 0.1, 7  # that a budget file takes


@dataclass(frozen=True)
class _Source:
    """What one row puts into three sections of the file."""

    term: str  # of the sum
    parameter: str | None  # the line of its sensitivity, unless that is 1
    input: str  # its line


def budget_text(examined: Examined) -> str:
    _require_exportable(examined)
    printed = examined.printed
    unit, names = for_differences(printed.unit), Names()
    sources = [_source(row, unit, names) for row in examined.rows]

    lines = [_PREAMBLE]
    if printed.in_length:
        length = printed.in_length.length
        shown = written(float(length.number), length.unit)
        lines.append(f"# The table is in terms of L. These are its figures at L = {shown}.")
    lines.append(f"title: {as_flow(printable(printed.name))}")
    lines += ["model: >", "  y = " + "\n      + ".join(source.term for source in sources)]
    if unit.symbol:
        lines.append(f"outputs: {as_flow({'y': {'unit': units.printed(unit.symbol)}})}")
    if parameters := [source.parameter for source in sources if source.parameter]:
        lines += ["parameters:", *parameters]
    lines += ["inputs:", *(source.input for source in sources)]
    lines += _totals(printed.claims)
    lines += _rows_left_out(examined)
    return "\n".join(lines) + "\n"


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


def _source(row: CheckedRow, result: Unit, names: Names) -> _Source:
    name = names.new(symbol_of(row.printed))
    exported = as_input(row, result)
    keys = dict(exported.keys)
    if row.name != name:
        keys["description"] = printable(row.name)
    line = f"  {name}: {as_flow(keys)}"
    if estimate := row.printed.figures.get("estimate"):
        line += f"  # estimate: {written(estimate.value, estimate.unit)}"
    if exported.sensitivity == "1":
        return _Source(name, None, line)
    factor = names.new(f"c_{name}")
    return _Source(f"{factor}*{name}", f"  {factor}: {as_flow(exported.sensitivity)}", line)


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
