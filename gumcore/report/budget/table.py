"""The budget table of a report, as EA-4/02 lays it out. Each u can be traced in its own row."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gumcore.budget.distributions import SKEWED, in_prose
from gumcore.errors import listed, quoted
from gumcore.model.units import tidy
from gumcore.propagation.in_length import InLength, Terms
from gumcore.propagation.law import dof_for_k
from gumcore.propagation.results import GumResult, OutputResult, Row, Stated
from gumcore.report import figures
from gumcore.report.budget import gathering
from gumcore.report.budget.quotients import column_of_b, sensitivity, term_in_length
from gumcore.report.budget.terms import Term, further_terms
from gumcore.report.document import Cell, Column, Figure, Table, TableRow
from gumcore.report.figures import MISSING, text_of
from gumcore.report.formats.tables import selected
from gumcore.report.prose import symbol, verbatim
from gumcore.rounding import UNCERTAINTY_DIGITS, format_number, format_uncertainty

_CONTRIBUTION = 9  # the index of its column
_OF_ONE_ELEMENT = (2, 3, 6, 8)  # the columns that a gathered row leaves empty
_WAYS = {
    "u": "u",
    "expanded": "U",
    "half_width": symbol("a"),
    "limits": symbol("a"),
    "resolution": "resolution",
    "readings": "s",
    "batches": "s",
    "scatter": "s",
}
_ROOTS = {"rectangular": 3, "triangular": 6, "arcsine": 2}
_MOST_ALSO_IN = 5
_FEW_DOF = 100  # from which on ν_eff is shown as a whole number
_MOST_DIGITS = 6  # of a contribution
_FRACTION = re.compile(r"[-+.\deE]+ ?(%|‰|ppm|ppb)?")  # such as 3e-9 or 0.1 %
_INDEX = re.compile(r"\[\d+\]")  # of an element of an array
_NUMBER = r" *\d+(?:\.\d+)?(?:e[-+]?\d+)? *"
_BARE_QUADRATURE = re.compile(rf"Q\(({_NUMBER}(?:,{_NUMBER})*)\)")  # such as Q(0.025, 0.041)


def budget_table(name: str, output: OutputResult, gum: GumResult) -> Table:
    columns = [
        Column("Symbol"),
        Column("Source"),
        Column("Estimate", numeric=True),
        Column("Stated as"),
        Column("Type"),
        Column("Distribution"),
        Column("Divisor", numeric=True),
        Column("Standard", numeric=True, below="uncertainty"),
        Column("Sensitivity", numeric=True, below="coefficient"),
        figures.number_column("Contribution", output.unit),
        Column("ν", numeric=True),
        figures.number_column("Share", "%"),
    ]
    estimate = text_of(figures.estimate(gum.value, gum.u, output.unit))
    shown = shown_rows(gum)
    digits = _digits_of_contributions(gum)
    rows = [*_input_rows(gum, shown, digits, output.unit)]
    rows += [_term_row(term, gum, digits) for term in further_terms(gum)]
    return Table(
        columns,
        [*rows, *_totals(gum, is_stated=not output.statement or output.statement.method == "gum")],
        caption=f"The uncertainty budget of {symbol(name)}, whose estimate is {estimate}.",
        name=f"Budget {name}",
        notes=[*_notes(gum, shown), *_second_order(gum, output.unit)],
    )


def shown_rows(gum: GumResult) -> list[Row]:
    """All but the elements of an array that do not reach this output."""
    return [row for row in gum.rows if row.sensitivity or "[" not in row.input]


def _digits_of_contributions(gum: GumResult) -> int:
    """Where covariances cancel most of the variance, two digits would not give u_c again."""
    parts: list[Row | Term] = [*gum.rows, *further_terms(gum)]
    squares = math.fsum(part.contribution**2 for part in parts)
    if not (gum.u and 0 < squares < math.inf):
        return UNCERTAINTY_DIGITS
    lost = round(math.log10(squares) - 2 * math.log10(gum.u))
    return min(UNCERTAINTY_DIGITS + lost, _MOST_DIGITS)


def _contribution(size: float, digits: int) -> Figure:
    return Figure(format_uncertainty(size, digits), size)


def _input_rows(gum: GumResult, rows: Sequence[Row], digits: int, unit: str) -> Iterator[TableRow]:
    """An input with components has a row for its estimate, and under it one for each component."""
    shown = {row.input for row in rows}
    wholes = {row.name: row for row in _described_once(r for r in gum.inputs if r.name in shown)}
    for input_name, of_input in itertools.groupby(_described_once(rows), lambda row: row.input):
        if whole := wholes.get(input_name):
            cells: list[Cell] = [symbol(whole.name), verbatim(whole.description), _estimate(whole)]
            yield TableRow([*cells, *[""] * 9])
        yield from (_row(row, digits, unit) for row in of_input)


def _described_once(rows: Iterable[Row]) -> Iterator[Row]:
    """Of the elements of an array, only the first says what they are, and where u comes from."""
    described = set()
    for row in rows:
        source = (_INDEX.sub("", row.name), row.description, row.stated.text)
        if source in described:
            row = replace(row, description="", stated=replace(row.stated, text=None))
        described.add(source)
        yield row


def names_of(row: Row) -> tuple[str, str]:
    """The symbol of a row, and its source in words."""
    if row.name == row.input:
        return symbol(row.name), verbatim(row.description)
    part = row.name.removeprefix(f"{row.input}.")
    return "", verbatim(f"{part}: {row.description}" if row.description else part)


def full_name(name: str) -> str:
    """The name of a row that stands alone: its input as a symbol, and any component as text."""
    if "…" in name:  # which stands for several
        return verbatim(name)
    of_input, dot, part = name.partition(".")
    return symbol(of_input) + verbatim(dot + part)


def _row(row: Row, digits: int, unit: str) -> TableRow:
    stated = row.stated
    is_bare_correction = row.name != row.input and row.value == 0
    cells: list[Cell] = [
        *names_of(row),
        "" if is_bare_correction else _estimate(row),
        _as_stated(stated) + _on_moments(row),
        stated.type or MISSING,
        "Student's t" if row.distribution == "t" else in_prose(row.distribution),
        _divisor(row),
        figures.uncertainty(stated.u, stated.unit),
        sensitivity(stated, unit),
        _contribution(row.contribution, digits),
        figures.dof(row.dof),
        _share(row.share),
    ]
    if isinstance(row, gathering.Gathered):
        for column in _OF_ONE_ELEMENT:
            cells[column] = ""
    return TableRow(cells)


def _estimate(row: Row) -> Figure:
    if row.value == 0:
        return Figure("0", 0.0, row.unit)
    return figures.estimate(row.value, row.u, row.unit)


def _share(fraction: float) -> Cell:
    return figures.fixed(100 * fraction, 1)


def _as_stated(stated: Stated) -> str:
    """Such as "U = 24 nm, k = 2", and the formula or the fraction from which that comes."""
    amount = figures.with_unit(format_number(stated.amount, 3 if stated.n else 4), stated.unit)
    words = f"{_WAYS[stated.way or 'u']} = {amount}"
    if stated.p is not None:
        words += f", p = {figures.probability(stated.p)}"
    elif stated.k is not None:
        words += f", k = {format_number(stated.k)}"
    elif stated.anova:
        words += f", n = {stated.anova.count}, from batch means"
    elif stated.n:
        words += f", n = {stated.n}"
    if stated.pooled:
        words = f"pooled {words}"
    if stated.autocorrelation:
        words += ", autocorrelated"
    if stated.text and not figures.is_same_amount(stated.text, stated.amount):
        words += f", from {_origin(stated.text, stated)}"
    return words


def _on_moments(row: Row) -> str:
    """A skewed distribution has more than one centre, so the row says which is taken."""
    if row.distribution not in SKEWED:
        return ""
    basis = f", from {verbatim(row.stated.basis)}" if row.stated.basis else ""
    return f"; expectation and standard deviation{basis}"


def _origin(text: str, stated: Stated) -> str:
    """A formula of the model stays as it was typed. One of a certificate is typeset."""
    if text.startswith("="):
        return _formula(text.removeprefix("=").strip(), stated)
    text = re.sub(r"sqrt\((\d+)\)", r"√\1", text)
    words = " ".join(tidy(word) if word[:1].isalpha() else word for word in text.split())
    return f"{words} of the value" if _FRACTION.fullmatch(text) else words


def _formula(text: str, stated: Stated) -> str:
    """The bare numbers of a Q get the unit that the file gives them by another key."""
    if quadrature := _BARE_QUADRATURE.fullmatch(text):
        terms = [term.strip() for term in quadrature[1].split(",")]
        if math.isclose(math.hypot(*map(float, terms)), stated.amount):  # and so not relative
            return f"Q[{', '.join(figures.with_unit(term, stated.unit) for term in terms)}]"
    return verbatim(text)


def _divisor(row: Row) -> Figure:
    """A root is shown as one, as an assessor expects to see it."""
    stated = row.stated
    shown = format_number(stated.divisor)
    if stated.autocorrelation:
        shown = f"√{format_number(stated.autocorrelation.n_effective, 3)}"
    elif stated.n:
        shown = f"√{stated.anova.count if stated.anova else stated.n}"
    elif row.distribution in _ROOTS and stated.way in ("half_width", "limits", "resolution"):
        shown = f"{'2' if stated.way == 'resolution' else ''}√{_ROOTS[row.distribution]}"
    return Figure(shown, stated.divisor)


def _term_row(term: Term, gum: GumResult, digits: int) -> TableRow:
    label = f"{term.label}, r = {format_number(term.r, 3)}" if term.rows else term.label
    share = math.copysign((term.contribution / gum.u) ** 2, term.contribution) if gum.u else 0.0
    cells = [*_labelled(label, _contribution(term.contribution, digits))[:-1], _share(share)]
    return TableRow(cells, has_wide_label=True)


def _labelled(label: str, figure: Cell) -> list[Cell]:
    return [label, *[""] * (_CONTRIBUTION - 1), figure, "", ""]


def _totals(gum: GumResult, is_stated: bool) -> Iterator[TableRow]:
    combined = _labelled("Combined standard uncertainty u_c", figures.uncertainty(gum.u))
    yield TableRow(combined, "strong", ruled=True, has_wide_label=True)
    dof = _labelled("Effective degrees of freedom ν_eff", figures.dof(gum.dof))
    yield TableRow(dof, has_wide_label=True)
    coverage = "" if gum.k_is_fixed else f" for p = {figures.probability(gum.p)}"
    yield TableRow(
        _labelled(f"Coverage factor k{coverage}", figures.fixed(gum.k)), has_wide_label=True
    )
    expanded = _labelled("Expanded uncertainty U", figures.uncertainty(gum.U))
    yield TableRow(expanded, "strong" if is_stated else "plain", has_wide_label=True)


def _notes(gum: GumResult, rows: Sequence[Row]) -> Iterator[str]:
    yield _legend(rows)
    yield from gathering.notes(rows)
    if len(rows) < len(gum.rows):
        yield "Elements of an array that have no effect on this result are left out."
    for row in [row for row in rows if row.also_in][:_MOST_ALSO_IN]:
        yield f"{quoted(row.name)} also enters through {listed(row.also_in)}; its row is the net."
    if gum.groups:
        subtotals = (
            f"{verbatim(group.name)} {text_of(figures.share(group.share))}" for group in gum.groups
        )
        yield f"Shares by group: {'; '.join(subtotals)}."
    if not gum.k_is_fixed and dof_for_k(gum.dof) < min(gum.dof, _FEW_DOF):
        yield "The coverage factor is Student's t for the whole number below ν_eff (GUM G.4.1)."


def _second_order(gum: GumResult, unit: str) -> Iterator[str]:
    """Without this, a product of two estimates of zero would show only as two rows of zeros."""
    if not gum.second_order_rows:
        return

    def amount(size: float) -> str:
        return text_of(figures.uncertainty(size, unit))

    terms = "; ".join(
        f"{' × '.join(map(symbol, pair.between))} contributes {amount(pair.contribution)}"
        for pair in gum.second_order_rows
    )
    note = f"At second order (GUM 5.1.2, note), {terms}."
    if gum.order == 1 and gum.u_second_order is not None:
        note += (
            f" That is not included in u_c, which with it would be {amount(gum.u_second_order)}."
        )
    yield note


def _legend(rows: Sequence[Row]) -> str:
    ways = {row.stated.way for row in rows}
    parts = ["ν is the number of degrees of freedom, and the share is that of the variance."]
    if ways & {"half_width", "limits"}:
        parts.append(f"{symbol('a')} is a half-width.")
    if any(row.stated.way == "readings" and not row.stated.pooled for row in rows):
        parts.append("s is the standard deviation of n readings.")
    if any(row.stated.pooled for row in rows):
        parts.append("A pooled s comes from earlier readings, and n counts the present ones.")
    if any(row.stated.autocorrelation for row in rows):
        parts.append("Autocorrelated readings count as fewer than n.")
    if "scatter" in ways:
        parts.append("The s of a fit is the standard deviation of its residuals.")
    if any(row.stated.type == "B" for row in rows):
        parts.append("An input is taken as type B unless the budget file says otherwise.")
    if any(row.stated.type is None for row in rows):
        parts.append("Where the type is a dash, the budget file does not state it.")
    return " ".join(parts)


def length_table(name: str, output: OutputResult, gum: GumResult, terms: InLength) -> Table:
    """The a and b of each row, for a budget in terms of L."""
    units = output.unit, terms.length_unit
    columns = [
        Column("Symbol"),
        Column("Source"),
        figures.number_column(symbol("a"), output.unit),
        column_of_b(*units),
        Column(""),
    ]
    rows = [
        TableRow([symbol(row.input), names_of(row)[1], *_terms(terms.rows[row.name], *units)])
        for row in _described_once(shown_rows(gum))
    ]
    total = ["Combined standard uncertainty u_c", "", *_terms(terms.combined, *units)]
    rows.append(TableRow(total, "strong", ruled=True, has_wide_label=True))
    notes = []
    if None in (*terms.rows.values(), terms.combined):
        notes.append("A dash marks a contribution that depends on L in another way.")
    if further_terms(gum):
        notes.append("The total includes the covariances and second-order terms of the budget.")
    longest = figures.with_unit(format_number(terms.length, 12), terms.length_unit)
    caption = (
        f"The contributions to {symbol(name)} as the budget gives them for lengths L up to "
        f"{longest}, if nothing else changes. Each is the root of {symbol('a')}² + b²L², in which "
        f"{symbol('a')} is the constant term."
    )
    table = Table(columns, rows, caption, f"Terms {name}", notes)
    filled = [i for i in range(len(columns)) if any(row.cells[i] for row in rows)]
    return selected(table, [i for i, column in enumerate(columns) if column.numeric or i in filled])


def _terms(terms: Terms | None, unit: str, length_unit: str) -> list[Cell]:
    if terms is None:
        return [MISSING, MISSING, ""]
    cells: list[Cell] = [
        figures.uncertainty(terms.a) if terms.a else "",
        term_in_length(terms.b, unit, length_unit) if terms.b else "",
    ]
    if not (terms.a or terms.b):
        cells[0] = figures.count(0)
    return [*cells, f"as {symbol('a')} + b L" if terms.is_linear else ""]
