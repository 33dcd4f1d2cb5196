"""The record that `gumcore verify` prints."""

import itertools

from gumcore.report.document import (
    Block,
    Column,
    Detail,
    Document,
    Heading,
    Paragraph,
    Table,
    TableRow,
)
from gumcore.rounding import format_estimate, format_number
from gumcore.verification.running import Check, Verification


def verification_document(record: Verification) -> Document:
    setting = ", ".join(f"{name} {version}" for name, version in record.environment.items())
    blocks: list[Block] = [
        Heading("Verification of gumcore against published examples"),
        Paragraph(f"{record.time}; seed {record.seed}; {setting}."),
        Paragraph(
            "A published Monte Carlo figure is one noisy run, and some figures were computed from "
            "rounded ones. Where there is an exact value, the tolerance applies to that.",
            "faint",
        ),
    ]
    numbers = ("Published", "Exact", "gumcore", "Tolerance")
    columns = [
        Column("Figure"),
        *(Column(name, numeric=True) for name in numbers),
        Column("Verdict"),
    ]
    for case, group in itertools.groupby(record.checks, lambda c: f"{c.clause}: {c.case}"):
        checks = list(group)
        blocks += [Heading(case, level=2), Table(columns, [_row(check) for check in checks])]
        if trials := checks[0].trials:
            blocks.append(Detail([Paragraph(f"Monte Carlo: {trials} trials.", "faint")]))
    failed, total = sum(not check.passed for check in record.checks), len(record.checks)
    if failed:
        return [*blocks, Paragraph(f"FAILED: {failed} of {total} figures disagree.", "bad")]
    return [*blocks, Paragraph(f"Passed: all {total} figures agree.", "good")]


def _row(check: Check) -> TableRow:
    if isinstance(check.computed, float):
        computed = format_estimate(check.computed, check.tolerance or 0.0, digits=1)
    else:
        computed = {True: "yes", False: "no", None: "none"}[check.computed]
    tolerance = "" if check.tolerance is None else format_number(check.tolerance)
    cells = [check.figure, check.published or "", check.exact or "", computed, tolerance]
    return TableRow(
        [*cells, "pass" if check.passed else "FAIL"], "plain" if check.passed else "bad"
    )
