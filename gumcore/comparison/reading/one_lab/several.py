"""Puts together the tables of one report, such as those on a sheet for each measurand."""

from collections.abc import Iterator, Sequence

from gumcore.comparison.data import name_key
from gumcore.comparison.reading.blocks.cutting import Block
from gumcore.comparison.reading.choosing.offer import Parts
from gumcore.comparison.reading.one_lab.printed import Interpretation, Result
from gumcore.comparison.reading.results.labels import nominal_in
from gumcore.errors import listed


def of_several_tables(
    tables: Sequence[Parts], readings: Sequence[Interpretation]
) -> Iterator[Interpretation]:
    """Tables for different nominal values are all taken. Of any others, the pilot chooses."""
    blocks = [parts[0].blocks[0] for parts in tables]
    together = _together(blocks, readings)
    if together and all(map(_has_a_nominal_value, together.results)):
        yield together
        return
    question = f"{len(tables)} tables could hold the results."
    if together:
        names = dict.fromkeys(result["measurand"] for result in together.results)
        yield together.with_answer(question, f"all, as {listed(names)}")
    for block, reading in zip(blocks, readings, strict=True):
        yield reading.with_answer(question, block.called)


def _together(blocks: Sequence[Block], readings: Sequence[Interpretation]) -> Interpretation | None:
    """None unless each table has measurands of its own. Its sheet names one that has no name."""
    results: list[Result] = []
    for block, reading in zip(blocks, readings, strict=True):
        named = [r | {"measurand": r["measurand"] or block.region.sheet} for r in reading.results]
        if "" in _measurands(named) or _measurands(named) & _measurands(results):
            return None
        results += named
    warnings = dict.fromkeys(warning for reading in readings for warning in reading.warnings)
    cells = {cell for reading in readings for cell in reading.cells}
    return Interpretation(results, list(warnings), cells)


def _has_a_nominal_value(result: Result) -> bool:
    """Sheets that are called 1 and 2 may well hold two runs."""
    nominal = nominal_in(result["measurand"])
    return nominal is not None and bool(nominal.unit.symbol)


def _measurands(results: Sequence[Result]) -> set[str]:
    return {name_key(result["measurand"]) for result in results}
