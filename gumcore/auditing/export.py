"""Turns a budget table into a budget file with an additive model."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gumcore import limits
from gumcore.auditing.divisors import OF_HALF_WIDTH
from gumcore.auditing.examination import Examined
from gumcore.auditing.printed import PrintedRow
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span
from gumcore.errors import InputError, printable
from gumcore.model import units
from gumcore.model.syntax import canonical
from gumcore.model.units import SUPERSCRIPTS, Unit, parse_unit, per

_LONGEST_NAME = 40
_PREAMBLE = """\
# Made from a budget table. Each input is the error of one source, so its value is zero and the
# model is a sum. Put your measurement equation and estimates in their place, and gumcore finds the
# sensitivities itself.
gumcore: 1"""


def budget_text(examined: Examined) -> str:
    printed = examined.printed
    for finding in examined.verdict.findings:
        if finding.code in ("not-understood", "unit"):
            raise InputError(
                f"the table cannot be exported. {finding.message}",
                "Mend that first.",
                printed.place,
            )
    if any(row.printed.is_covariance for row in examined.rows):
        fix = 'Remove that row, and add "correlations" to the exported file.'
        raise InputError("a row for a correlation cannot be exported.", fix, printed.place)
    if not math.isfinite(examined.totals.u.point):
        raise InputError(
            "the table cannot be exported. Its rows overflow.", "Mend that first.", printed.place
        )
    printed = replace(
        printed,
        unit=_for_differences(printed.unit),
        claims={r: replace(f, unit=_for_differences(f.unit)) for r, f in printed.claims.items()},
    )
    taken, terms, parameters, inputs = {"y", "pi"}, [], [], []
    for row in examined.rows:
        name = _identifier(_symbol_of(row.printed), taken)
        unit, sensitivity = _sensitivity(row, printed.unit)
        keys = dict(_keys(row, unit, bool(sensitivity)))
        keys |= {"description": row.printed.name} if row.printed.name != name else {}
        inputs.append(f"  {name}: {_mapping(keys)}{_estimate(row)}")
        if sensitivity not in ("", "1"):
            factor = _identifier(f"c_{name}", taken)
            parameters.append(f"  {factor}: {_scalar(sensitivity)}")
            name = f"{factor}*{name}"
        terms.append(name)

    claims = {
        role: _figure(f.value, f.unit) if f.digits is None else _as_printed(f.span, f.unit)
        for role, f in printed.claims.items()
    }
    lines = [
        _PREAMBLE,
        f"title: {_scalar(printed.name)}",
        "model: >",
        "  y = " + "\n      + ".join(terms),
    ]
    lines += [f"outputs: {{y: {_mapping({'unit': units.printed(printed.unit.symbol)})}}}"] * bool(
        printed.unit.symbol
    )
    lines += [*["parameters:"] * bool(parameters), *parameters, "inputs:", *inputs]
    if "k" in claims and 0.1 <= printed.claims["k"].value <= 7:
        lines.append(f"coverage: {_mapping({'k': claims['k']})}")
    if claims.keys() & {"u", "U"}:
        lines.append(
            f"claimed: {_mapping({r: claims[r] for r in ('u', 'dof', 'k', 'U') if r in claims})}"
        )
    kept = {row.printed for row in examined.rows}
    left_out = (row for row in printed.rows if row not in kept and not row.is_subtotal)
    if length := printed.in_length and printed.in_length.length:
        shown = _figure(float(length.number), length.unit)
        lines.insert(1, f"# The table is in terms of L. These are its figures at L = {shown}.")
    lines += [f"# Not taken as a source: {printable(row.name)}" for row in left_out]
    return "\n".join(lines) + "\n"


def _for_differences(unit: Unit) -> Unit:
    """In a budget file, °C would be a temperature."""
    if not parse_unit(unit.symbol).offset:
        return unit
    return parse_unit("K" if unit.factor == 1 else "delta_degF")


def _symbol_of(row: PrintedRow) -> str:
    """Its own, as in "Flatness (δA_F)" or "u(l_S)"; else its shortest name."""
    names = sorted([row.name, *row.other_names], key=len)
    in_brackets = (re.search(r"\(\s*([^\W\d]\w{0,7})\s*\)$", name) for name in names)
    symbols = (
        m[1]
        for m in in_brackets
        if m and (m.string[:1] == "u" or not re.fullmatch("[A-Za-z]{3,}|[nµμmc]m", m[1]))
    )
    is_symbol = len(names[0]) <= 8 and not re.search(r"[\s(]", names[0])
    return names[0] if is_symbol else next(symbols, names[0])


def _identifier(text: str, taken: set[str]) -> str:
    words = canonical(re.sub(rf"[\W{SUPERSCRIPTS}]+", " ", text)).split()
    while len("_".join(words)) > _LONGEST_NAME and words[1:]:
        words.pop()
    name = "_".join(words).strip("_")[: limits.NAME_LENGTH - 10] or "x"
    name = f"x_{name}" if name[0].isdigit() else name
    unique = next(
        n for i in range(1, len(taken) + 2) if (n := name if i == 1 else f"{name}_{i}") not in taken
    )
    taken.add(unique)
    return unique


def _sensitivity(row: CheckedRow, result: Unit) -> tuple[Unit, str]:
    """The unit of the input, and its sensitivity; none if only the contribution can be kept."""
    figure = row.printed.figures.get("sensitivity")
    if (
        row.u is None
        or not row.u.point
        or (figure is None and row.printed.figures.keys() & {"contribution", "square"})
    ):
        return result, ""
    size, sign = figure.span.point if figure else 1.0, -1 if figure and figure.is_negative else 1
    # The scale that the units of the table imply, which its contribution has confirmed.
    scale = row.readings[0].point / (row.u.point * size) if size else 1.0
    unit = (
        row.u_unit
        if row.u_unit.symbol and result.symbol and not row.u_unit.is_ratio
        else parse_unit("")
    )
    unit = _for_differences(unit)
    same = (
        unit.symbol and unit.dimension == result.dimension and not (figure and figure.unit.symbol)
    )
    expected = conversion(unit, result) if same else 1.0
    if figure and figure.unit.symbol and unit.symbol:
        return unit, _figure(sign * size, figure.unit)
    if same and 0.5 < scale / expected < 2:
        return unit, f"{sign * size:.12g}"
    power = (
        10.0 ** round(math.log10(scale)) if 0 < scale < math.inf and not 0.5 < scale < 2 else 1.0
    )
    try:
        return unit, _figure(sign * size * power, parse_unit(per(result.symbol, unit.symbol)))
    except InputError:
        return result, ""


def _keys(row: CheckedRow, unit: Unit, has_sensitivity: bool) -> Iterator[tuple[str, str]]:
    printed, figures = row.printed, row.printed.figures
    yield "value", _figure(0, unit)
    u = row.u if has_sensitivity and row.u else row.readings[0]
    spread, divisor = (
        figures.get("spread") if has_sensitivity else None,
        OF_HALF_WIDTH.get(printed.distribution),
    )
    width = spread.span.point * conversion(spread.unit, row.u_unit) if spread else math.nan
    if divisor and math.isclose(width / divisor, u.point, rel_tol=1e-3):
        yield "half_width", _figure(width, unit)
    elif (
        not divisor
        and "divisor" in figures
        and figures["divisor"].span.point == 2
        and math.isclose(width / 2, u.point)
    ):
        yield from (("expanded", _figure(width, unit)), ("k", "2"))
    else:
        yield "u", _figure(float(f"{u.point:.6g}"), unit)
    dof = figures["dof"].span.point if "dof" in figures else math.inf
    if divisor or (printed.distribution == "type A" and 1 <= dof < math.inf):
        yield "distribution", printed.distribution if divisor else "t"
    if 0.1 <= dof < math.inf:
        yield "dof", f"{dof:.6g}"


def _estimate(row: CheckedRow) -> str:
    estimate = row.printed.figures.get("estimate")
    return f"  # estimate: {_figure(estimate.value, estimate.unit)}" if estimate else ""


def _figure(number: float, unit: Unit) -> str:
    return f"{number:.12g} {units.printed(unit.symbol)}".strip()


def _as_printed(span: Span, unit: Unit) -> str:
    """With the digits that it had, which an audit of the file needs."""
    decimals = (
        max(round(-math.log10(2 * (span.high - span.point))), 0)
        if span.point < span.high < math.inf
        else 0
    )
    return f"{span.point:.{decimals}f} {units.printed(unit.symbol)}".strip()


def _scalar(text: str) -> str:
    is_plain = (
        re.fullmatch(r"[\w.°′″-][\w ./°′″-]*", text)
        and text.strip() == text
        and text.lower() not in ("null", "-")
    )
    return (
        text
        if is_plain and not text.startswith("- ")
        else json.dumps(printable(text), ensure_ascii=False)
    )


def _mapping(keys: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {_scalar(text)}" for key, text in keys.items()) + "}"
