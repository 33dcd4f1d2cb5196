"""The conclusion of a comparison."""

from collections.abc import Iterator, Sequence

from gumcore.comparison.estimation.consistency import exceeds
from gumcore.comparison.results import Comparison, LabResult, MeasurandResult
from gumcore.report import figures
from gumcore.report.comparison import consensus, side_by_side
from gumcore.report.comparison.cells import Place
from gumcore.report.comparison.degrees import ACTION_SIGNAL, WARNING_SIGNAL
from gumcore.report.comparison.method import estimator_of, has_own_interval
from gumcore.report.comparison.wording import (
    counted,
    disagrees,
    label_of,
    laboratories,
    period,
    ratio,
    series,
    sole_reference,
    with_u,
)
from gumcore.report.document import Block, Listing, Paragraph
from gumcore.report.prose import verbatim

_MOST_LABORATORIES = 12  # that the summary names for one thing


def summary(comparison: Comparison) -> Iterator[Block]:
    measurands = comparison.measurands
    if comparison.description:
        yield Paragraph(verbatim(comparison.description.strip()))
    if len(measurands) == 1:
        yield Paragraph(_reference_value(comparison), "statement")
        agreement = _agreement(measurands)
    else:
        agreement = []
        if verdict := " ".join(_agreement(measurands)):
            yield Paragraph(verdict, "statement")
    sentences = [
        _extent(measurands),
        *agreement,
        *consensus.left_out_in_summary(comparison.method),
        *consensus.owing_to_tau(_results(measurands)),
        *side_by_side.in_summary(measurands),
        *_consistency(measurands),
        *_left_out(comparison),
        *_withdrawn(measurands),
        *_drift(measurands),
        *_link(measurands),
        *_audit(comparison),
    ]
    yield Paragraph(" ".join(sentences))
    if len(measurands) == 1:
        yield from _disagreements_of_single(measurands)
    else:
        yield from _disagreements(measurands)


def _results(measurands: Sequence[MeasurandResult]) -> list[LabResult]:
    """A repeat measurement watches the artefact, and is not judged."""
    return [result for m in measurands for result in m.labs if not result.repeat_of]


def _named(labs: Sequence[str]) -> str:
    return series(map(verbatim, labs), _MOST_LABORATORIES)


def _reference_value(comparison: Comparison) -> str:
    (m,) = comparison.measurands
    when = f" at {verbatim(m.drift.start_as_given)}" if m.drift else ""
    text = f"Reference value{when}: {with_u(m.reference, m.u_reference, m.unit)}"
    if has_own_interval(comparison.method):
        ends = figures.text_of(Place(m.u_reference).interval(m.interval))
        text += f"; 95 % interval {figures.with_unit(ends, m.unit)}"
    if m.tau:
        tau = figures.text_of(figures.uncertainty(m.tau, m.unit))
        text += f"; {estimator_of(comparison.method).tau_symbol} = {tau}"
    return text


def _extent(measurands: Sequence[MeasurandResult]) -> str:
    labs = counted(len(laboratories(measurands)), "laboratory", "laboratories")
    names = {m.name for m in measurands}
    what = counted(len(names), "measurand")
    if len(measurands) == 1 and label_of(measurands[0]):
        what = f"the measurand {label_of(measurands[0])}"
    text = f"The comparison has the results of {labs} for {what}"
    if len(loops := {m.loop for m in measurands}) > 1:
        text += f" in {len(loops)} loops"
    if dates := period(result for m in measurands for result in m.labs):
        text += f", dated {dates}"
    return f"{text}."


def _agreement(measurands: Sequence[MeasurandResult]) -> list[str]:
    reference = sole_reference(measurands)
    results = [result for result in _results(measurands) if result.lab != reference]
    return [*_by_normalised_error(results), *_by_z_score(results)]


def _by_normalised_error(results: Sequence[LabResult]) -> Iterator[str]:
    if judged := [result for result in results if result.En is not None]:
        agreeing = len([result for result in judged if not disagrees(result)])
        verb = "agree" if agreeing > 1 else "agrees"
        yield (
            f"Of {counted(len(judged), 'result')}, {_how_many(agreeing, len(judged))} {verb} with "
            "the reference value (|En| ≤ 1)."
        )


def _by_z_score(results: Sequence[LabResult]) -> Iterator[str]:
    if scores := [r.scores.z for r in results if r.scores and r.scores.z is not None]:
        low = len([z for z in scores if not exceeds(abs(z), WARNING_SIGNAL)])
        high = len([z for z in scores if not exceeds(ACTION_SIGNAL, abs(z))])
        between = len(scores) - low - high
        warning = f"a warning signal ({WARNING_SIGNAL} < |z| < {ACTION_SIGNAL})"
        action = f"an action signal (|z| ≥ {ACTION_SIGNAL})"
        verb = "are" if low > 1 else "is"
        verdicts = [f"{_how_many(low, len(scores))} {verb} acceptable (|z| ≤ {WARNING_SIGNAL})"]
        for count, signal in ((between, warning), (high, action)):
            if count:
                verdicts.append(f"{counted(count, 'gives', 'give')} {signal}")
        yield f"Of {counted(len(scores), 'z score')}, {series(verdicts)}."


def _how_many(count: int, total: int) -> str:
    if count == 0:
        return "none"
    if count == total == 2:
        return "both"
    return "all" if count == total > 1 else str(count)


def _part_of(count: int, total: int, things: str) -> str:
    """`things` starts with their number: "3 of the 5 measurands", or "both measurands"."""
    if count == total == 2:
        return f"both {things.removeprefix('2 ')}"
    return f"{_how_many(count, total)} of the {things}"


def _consistency(measurands: Sequence[MeasurandResult]) -> Iterator[str]:
    verdicts = {m.name: m.consistent for m in measurands if m.consistent is not None}
    passed = list(verdicts.values()).count(True)
    subject = "The results that form the reference value are"
    if not verdicts:
        return
    if len({m.name for m in measurands}) == 1:
        yield f"{subject} {'consistent' if passed else 'not consistent'}."
    else:
        tested = counted(len(verdicts), "measurand")
        if any(m.consistent is None for m in measurands):
            tested += " that can be tested"
        yield f"{subject} consistent for {_part_of(passed, len(verdicts), tested)}."


def _left_out(comparison: Comparison) -> Iterator[str]:
    """All the results that do not contribute, whoever decided that."""
    if comparison.method.reference_lab:  # no other result was meant to contribute
        return
    results = _results(comparison.measurands)
    left_out = [result for result in results if not result.contributes]
    causes = []
    for status, cause in (
        ("excluded", "excluded from the reference value"),
        ("not contributing", "marked as not contributing in the table of results"),
    ):
        if labs := [result.lab for result in left_out if result.status == status]:
            causes.append(f"{counted(len(labs), 'is', 'are')} {cause} ({_named(labs)})")
    if len(causes) == 1:
        yield f"Of the {len(results)} results, {causes[0]}."
    elif causes:
        both = ", and ".join(causes)
        yield f"Of the {len(results)} results, {len(left_out)} do not contribute: {both}."


def _withdrawn(measurands: Sequence[MeasurandResult]) -> Iterator[str]:
    if labs := [step.lab for m in measurands for step in m.steps if step.action == "withdraw"]:
        further = counted(len(labs), "further result is", "further results are")
        yield f"{further} withdrawn ({_named(labs)})."


def _drift(measurands: Sequence[MeasurandResult]) -> Iterator[str]:
    if not measurands[0].drift:
        return
    significant = [m for m in measurands if m.drift and m.drift.significant]
    if not significant:
        verdict = "not significant"
    elif len(measurands) == 1:
        verdict = "significant"
    else:
        verdict = f"significant for {series(map(label_of, significant))}"
    yield f"The results are corrected for drift, which is {verdict}."


def _link(measurands: Sequence[MeasurandResult]) -> Iterator[str]:
    if linked := [result.linked for result in _results(measurands) if result.linked]:
        agreeing = len([degree for degree in linked if not disagrees(degree)])
        yield (
            "Against the reference value of the parent comparison, |En| ≤ 1 holds for "
            f"{_part_of(agreeing, len(linked), counted(len(linked), 'linked result'))}."
        )


def _audit(comparison: Comparison) -> Iterator[str]:
    errors = [
        (b.lab, f.code) for b in comparison.budgets for f in b.findings if f.severity == "error"
    ]
    if faulty := [lab for lab, code in errors if code != "not-understood"]:
        yield f"The audit of the uncertainty budgets finds errors for {_named(faulty)}."
    if unclear := [lab for lab, code in errors if code == "not-understood"]:
        yield f"The audit does not understand all that {_named(unclear)} submitted."
    if comparison.budgets and not errors:
        yield "The audit of the uncertainty budgets finds no error."


def _disagreements_of_single(measurands: Sequence[MeasurandResult]) -> Iterator[Block]:
    """The largest |En| first, so that a long list never drops a gross outlier."""
    results = sorted(filter(disagrees, _results(measurands)), key=lambda r: -abs(r.En or 0))
    if results:
        named = [f"{verbatim(result.lab)} (En = {ratio(result.En)})" for result in results]
        subject = "This result has" if len(results) == 1 else "These results have"
        yield Paragraph(f"{subject} |En| > 1: {series(named, _MOST_LABORATORIES)}.")


def _disagreements(measurands: Sequence[MeasurandResult]) -> Iterator[Block]:
    by_lab: dict[str, list[str]] = {lab: [] for lab in laboratories(measurands)}
    for m in measurands:
        for result in filter(disagrees, _results([m])):
            by_lab[result.lab].append(label_of(m))
    lines = [f"{verbatim(lab)}, for {series(labels)}" for lab, labels in by_lab.items() if labels]
    if 0 < len(lines) <= _MOST_LABORATORIES:
        yield Paragraph("These results have |En| > 1:")
        yield Listing(lines, "bullets")
    elif lines:
        yield Paragraph(f"{len(lines)} laboratories have a result with |En| > 1.")
