"""The result of an output in words: headline, verdict, and the sentence for a certificate."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from gumcore.propagation.results import GumResult, OutputResult, Statement, Validation
from gumcore.report import figures
from gumcore.report.document import Block, Heading, Paragraph, Tone
from gumcore.report.prose import symbol, verbatim
from gumcore.rounding import format_dof, format_fixed

_NOTHING_TO_STATE = "has no result that can be stated, since neither method can be trusted here."
_NORMAL_FROM = 1000  # degrees of freedom, at which t and the normal distribution give the same k


def heading(name: str, output: OutputResult, level: int = 1) -> Heading:
    description = f": {verbatim(output.description)}" if output.description else ""
    return Heading(symbol(name) + description, level)


def method_name(gum: GumResult) -> str:
    return "GUM" if gum.order == 1 else "GUM, second order"


def in_report(name: str, output: OutputResult) -> Iterator[Block]:
    if statement := output.statement:
        yield Paragraph(
            f"{_result(name, statement, output.unit)}, {_coverage(output)}", "statement"
        )
        yield _for_the_certificate(name, output, statement)
    else:
        yield Paragraph(f"{symbol(name)} {_NOTHING_TO_STATE}", "bad")
    if output.validation:
        yield verdict(output.validation)
    elif output.gum:
        yield Paragraph("The GUM result has not been checked by Monte Carlo.", "faint")


def on_screen(name: str, output: OutputResult) -> Iterator[Block]:
    if statement := output.statement:
        is_by_gum = output.gum and statement.method == "gum"
        method = method_name(output.gum) if output.gum and is_by_gum else "Monte Carlo"
        headline = f"{method}: {_result(name, statement, output.unit)}, {_coverage(output)}"
        if output.gum and is_by_gum:
            headline += f", ν_eff = {format_dof(output.gum.dof)}"
        yield Paragraph(headline, "strong")
    else:
        yield Paragraph(f"{symbol(name)} {_NOTHING_TO_STATE}", "bad")
    if output.validation:
        yield verdict(output.validation)
    if statement and (
        statement.method != "gum" or (output.validation and not output.validation.passed)
    ):
        yield _for_the_certificate(name, output, statement)


def verdict(validation: Validation) -> Paragraph:
    """A failure that leaves a result to state calls for attention, and not for alarm."""
    tone: Tone = "warning" if validation.use else "bad"
    if validation.passed and not validation.within_noise:
        tone = "good"
    return Paragraph(validation.verdict, tone)


def _result(name: str, statement: Statement, unit: str) -> str:
    if statement.U is not None:
        return f"{symbol(name)} = {figures.plus_minus(statement.value, statement.U, unit)}"
    scale = figures.rounding_scale(statement.u, statement.interval)
    estimate = figures.text_of(figures.estimate(statement.value, scale, unit))
    ends = figures.with_unit(figures.text_of(figures.interval(statement.interval, scale)), unit)
    return f"{symbol(name)} = {estimate} in {ends}"


def _has_fixed_k(output: OutputResult) -> bool:
    return bool(
        output.gum
        and output.gum.k_is_fixed
        and output.statement
        and output.statement.method == "gum"
    )


def _coverage(output: OutputResult) -> str:
    """k and p as GUM 7.2.4 asks. A fixed k makes no claim to a probability."""
    statement, parts = output.statement, []
    assert statement
    if statement.k is not None:
        parts.append(f"k = {format_fixed(statement.k, 2)}")
    if not _has_fixed_k(output):
        parts.append(f"p = {figures.probability(statement.p)}")
    return ", ".join(parts)


def _for_the_certificate(name: str, output: OutputResult, statement: Statement) -> Paragraph:
    result = _result(name, statement, output.unit)
    return Paragraph(f"For the certificate: “{result}, where {meaning(output, statement)}.”")


def meaning(output: OutputResult, statement: Statement) -> str:
    """What the stated uncertainty is, in the words that a certificate needs."""
    p = figures.probability(statement.p)
    if statement.k is None:
        return (
            f"the interval has a coverage probability of {p}, as found by the Monte Carlo method "
            "of JCGM 101"
        )
    expanded = (
        "the expanded uncertainty is the combined standard uncertainty times the coverage factor "
        f"k = {format_fixed(statement.k, 2)}"
    )
    if statement.method != "gum" or not output.gum:
        return (
            f"{expanded}, which by the Monte Carlo method of JCGM 101 gives a coverage "
            f"probability of {p}"
        )
    if output.gum.k_is_fixed:
        return expanded
    return (
        f"{expanded}, which for {_distribution(output.gum.dof)} gives a coverage probability of {p}"
    )


def _distribution(dof: float) -> str:
    if dof >= _NORMAL_FROM or math.isnan(dof):
        return "a normal distribution"
    return f"a t distribution with {format_dof(dof)} effective degrees of freedom"


def of_several(outputs: Mapping[str, OutputResult]) -> Iterator[Block]:
    """What goes under a table of results. Of an array, one element speaks for those like it."""
    validations = [output.validation for output in outputs.values() if output.validation]
    if validations and all(validation.passed for validation in validations):
        yield Paragraph("Monte Carlo validates the GUM result of every output.", "good")
    elif not any(output.monte_carlo for output in outputs.values()):
        yield Paragraph("The GUM results have not been checked by Monte Carlo.", "faint")
    for name in _first_of_each_kind(outputs, lambda o: o.validation and o.validation.causes):
        validation = outputs[name].validation
        if validation and not validation.passed:
            explained = verdict(validation)
            yield replace(explained, text=f"{symbol(name)}: {explained.text}")
    for name in _first_of_each_kind(outputs, lambda o: o.statement and o.statement.method):
        if statement := outputs[name].statement:
            yield _for_the_certificate(name, outputs[name], statement)


def _first_of_each_kind(
    outputs: Mapping[str, OutputResult], kind_of: Callable[[OutputResult], object]
) -> list[str]:
    """Every single output, and of each array the first element of each kind."""
    names: dict[tuple[str, object], str] = {}
    for name, output in outputs.items():
        names.setdefault((name.partition("[")[0], kind_of(output)), name)
    return list(names.values())
