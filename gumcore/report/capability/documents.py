"""The report of a claim, and its shorter form for a screen."""

from collections.abc import Iterator
from dataclasses import replace

from gumcore.capability.results import Capability
from gumcore.report.capability import allowances, evidence, statement, tables
from gumcore.report.charts import capability as charts
from gumcore.report.document import (
    Block,
    Detail,
    Document,
    Heading,
    Listing,
    Paragraph,
    Title,
)
from gumcore.report.prose import verbatim

_KIND = "Calibration and measurement capability (CMC)"


def report(result: Capability) -> Document:
    return [
        Title(verbatim(result.title), _KIND),
        *_conclusion(result),
        *_how_to_read(result),
        *_allowances(result),
        *_sources(result),
        *(evidence.section(result, result.evidence) if result.evidence else ()),
        *_entries(result),
    ]


def _conclusion(result: Capability) -> Iterator[Block]:
    yield Heading("The claim")
    yield from statement.claim(result)
    yield from statement.reasons(result)
    if result.evidence:
        yield evidence.outcome(result.evidence)
    yield from statement.service(result)
    yield from statement.at_one_value(result)
    yield from statement.warnings(result)


def _how_to_read(result: Capability) -> Iterator[Block]:
    yield Heading("How to read the claim")
    yield from statement.meaning(result)
    caption = "The claim beside the budget." if result.low is None else "The claim at round values."
    for table in tables.at_round_values(result):
        yield replace(table, caption=caption, name="Claim")
    yield from charts.claim(result)


def _allowances(result: Capability) -> Iterator[Block]:
    if lines := list(allowances.in_words(result)):
        yield Heading("What has been allowed for")
        yield Listing(lines, "bullets")


def _sources(result: Capability) -> Iterator[Block]:
    if result.sources:
        yield Heading("What makes up the uncertainty")
        yield tables.sources_with_totals(result)


def _entries(result: Capability) -> Iterator[Block]:
    if not _has_service(result):
        return
    yield Heading("Entry for the KCDB", is_appendix=True)
    for number, entry in enumerate(result.kcdb, 1):
        caption = "The claim in the fields of the BIPM's key comparison database (KCDB)"
        if len(result.kcdb) > 1:
            caption += f", for sub-range {number}"
        yield replace(tables.entry(entry), caption=f"{caption}.", name=f"KCDB {number}")


def _has_service(result: Capability) -> bool:
    return any(entry["kcdbServiceCategory"] for entry in result.kcdb)


def screen(result: Capability) -> Document:
    """In a terminal the verdict comes last, where it stays in sight. The workbench repeats it."""
    verdict = list(statement.verdict(result))
    blocks: list[Block] = [Title(verbatim(result.title), _KIND), *statement.on_screen(result)]
    blocks += allowances.on_screen(result)
    blocks.append(Detail(verdict[:1]))
    if result.supported is False:
        blocks.append(Detail([Paragraph("The reasons are at the end.", "faint")]))
    blocks += charts.claim(result)
    if result.sources:
        blocks += [Heading("What makes up the budget's U"), tables.sources(result)]
    if result.basis == "budget":
        blocks += [Heading("The claim over the budget"), *tables.at_round_values(result)]
    if result.evidence:
        blocks += evidence.on_screen(result, result.evidence)
    if _has_service(result):
        blocks += [Heading("Entry for the KCDB"), *map(tables.entry, result.kcdb)]
    return [*blocks, *verdict, *statement.at_one_value(result), *statement.warnings(result)]
