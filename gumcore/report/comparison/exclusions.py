"""The results that were withdrawn, excluded or kept, each with its reason."""

from collections.abc import Iterator

from gumcore.comparison.methods import RULES
from gumcore.comparison.results import Comparison, MeasurandResult, Step
from gumcore.report import figures
from gumcore.report.comparison.matrix import by_measurand
from gumcore.report.comparison.wording import label_of, ratio, series, which_of
from gumcore.report.document import Block, Column, Heading, Listing, Paragraph, Table, TableRow
from gumcore.report.formats.tables import without_empty_columns
from gumcore.report.prose import verbatim

_MOST_SUBSETS = 10  # of one measurand
_AT_THE_STEP = (
    "The |En| of a reason is that at the step which excluded the result. The degrees of "
    "equivalence have the En against the final reference value."
)
_OUTCOMES = {
    "withdraw": "withdrawn",
    "exclude": "excluded",
    "keep": "kept",
    "straggler": "a straggler",
}


def exclusions_section(comparison: Comparison) -> Iterator[Block]:
    yield Heading("Exclusions")
    rows = list(_rows(comparison))
    if not rows:
        yield Paragraph("No result is excluded or withdrawn.")
        return
    columns = [Column(text) for text in ("Laboratory", "Measurand", "Its result is", "Reason")]
    caption = "What was decided about single results, and why."
    notes = [_AT_THE_STEP] if any(map(_en_has_moved, comparison.measurands)) else []
    yield without_empty_columns(Table(columns, rows, caption, "Exclusions", notes))
    if any(step.action == "exclude" for m in comparison.measurands for step in m.steps):
        yield Paragraph(_consequence(comparison))


def _en_has_moved(m: MeasurandResult) -> bool:
    """Whether an |En| that a reason quotes reads differently at the end."""
    final = {result.lab: ratio(abs(result.En or 0)) for result in m.labs}
    return any(ratio(s.statistic) != final.get(s.lab) for s in m.steps if s.by == "en")


def _consequence(comparison: Comparison) -> str:
    text = "An excluded result still has its degree of equivalence."
    if any(step.by in RULES for m in comparison.measurands for step in m.steps):
        text += " u(y) does not allow for the selection by a rule, and so tends to be too small."
    return text


def _rows(comparison: Comparison) -> Iterator[TableRow]:
    """A decision of the pilot on several measurands has one row."""
    labels: dict[tuple[str, str, str], list[str]] = {}
    for m in comparison.measurands:
        for step in m.steps:
            labels.setdefault((step.lab, _outcome(step), _reason(step)), []).append(label_of(m))
        for result in m.labs:
            if result.status == "not contributing" and not comparison.method.reference_lab:
                marked = result.lab, "not contributing", "the table of results marks it so"
                labels.setdefault(marked, []).append(label_of(m))
    for (lab, outcome, reason), names in labels.items():
        yield TableRow(
            [verbatim(lab), which_of(names, len(comparison.measurands)), outcome, reason]
        )


def _outcome(step: Step) -> str:
    return _OUTCOMES[step.action] + (" by the pilot" if step.by == "pilot" else "")


def _reason(step: Step) -> str:
    reason = step.reason.strip().rstrip(".")
    return verbatim(reason) if step.by == "pilot" else reason


def steps_in_words(m: MeasurandResult) -> Iterator[Block]:
    if m.steps:
        yield Listing([f"{verbatim(s.lab)} is {_outcome(s)}: {_reason(s)}." for s in m.steps])
    if _en_has_moved(m):
        yield Paragraph(_AT_THE_STEP, "faint")


def subsets(comparison: Comparison) -> Iterator[Block]:
    """Only where the largest consistent subset is not the only one of its size."""
    ambiguous = [m for m in comparison.measurands if len(m.subsets) > 1]
    lines = [
        (m, TableRow([series(map(verbatim, s.without), most=None), figures.fixed(s.chi_squared)]))
        for m in ambiguous
        for s in m.subsets[:_MOST_SUBSETS]
    ]
    if not lines:
        return
    notes = []
    if unlisted := sum(len(m.subsets) for m in ambiguous) - len(lines):
        notes.append(f"Of {len(lines) + unlisted} such subsets, {len(lines)} are listed.")
    columns = [Column("All results but those of"), figures.number_column("χ²")]
    caption = "The largest consistent subsets, of which that with the least χ² is taken."
    yield by_measurand(lines, columns, (), caption, "Subsets", notes)
