"""How a budget was read. What may change its verdict stays in view, and the rest is an appendix."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from gumcore.auditing.results import AuditedBudget
from gumcore.report.audit import findings
from gumcore.report.document import Block, Listing, Paragraph
from gumcore.report.prose import verbatim

# What the reader had to assume, by the words in which it says so.
_ASSUMPTIONS = {
    "so the arithmetic has found them": (
        "Some headings are not known, so the figures had to show what their columns hold."
    ),
    "which the table does not say": (
        "The table does not say in which unit L is counted. It was taken to be mm."
    ),
}
_HARMLESS_REASONS = ("no part in u", "is not needed", "only the total of its row")
_ADVICE_ON_OPTIONS = re.compile(r" \(say it with --[^)]*\)")  # which a participant cannot follow


def _is_routine(note: str) -> bool:
    """Whether it only lists figures that are known to play no part in the total."""
    return note.startswith("Passed over") and any(words in note for words in _HARMLESS_REASONS)


def assumptions(budget: AuditedBudget) -> list[str]:
    return [text for words, text in _ASSUMPTIONS.items() if words in budget.how_read]


def reservations(budget: AuditedBudget) -> list[str]:
    notes = (note for note in budget.unchecked if not _is_routine(note))
    return [*assumptions(budget), *(_ADVICE_ON_OPTIONS.sub("", note) for note in notes)]


def in_words(budget: AuditedBudget) -> Iterator[Block]:
    yield Paragraph(f"{verbatim(Path(budget.file).name)} was read as {budget.how_read}.")
    if routine := list(filter(_is_routine, budget.unchecked)):
        yield Listing(routine, "bullets")


def of_several(budgets: Sequence[AuditedBudget]) -> Iterator[Block]:
    """Budgets that were read alike, as the lines of one table are, share a paragraph."""
    alike: dict[tuple[str, str], list[AuditedBudget]] = {}
    for budget in budgets:
        alike.setdefault((budget.file, budget.how_read), []).append(budget)
    for (file, how_read), group in alike.items():
        if not how_read:
            yield Paragraph(f"{verbatim(file)} could not be read, in whole or in part.")
            continue
        yield Paragraph(f"{verbatim(file)} was read as {how_read}.")
        routine = [
            f"{verbatim(budget.name)}: {note}" if len(group) > 1 else note
            for budget in group
            for note in filter(_is_routine, budget.unchecked)
        ]
        if routine:
            yield Listing(routine, "bullets")


def advice_on_options(budgets: Sequence[AuditedBudget]) -> Iterator[Block]:
    """What the pilot can do to have a file read, which the rest of the report leaves out."""
    lines = [
        f"{verbatim(budget.name)}: {findings.message_of(finding)}"
        for budget in budgets
        for finding in filter(findings.has_advice_on_options, budget.findings)
    ]
    if lines:
        yield Paragraph("These points may be settled by running the audit again:")
        yield Listing(lines, "bullets")
