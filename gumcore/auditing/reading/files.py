"""Finds the budgets among the regions of a file, and names them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from gumcore.auditing.printed import PrintedBudget
from gumcore.auditing.reading.candidates import Candidate, candidate_for, is_log
from gumcore.auditing.reading.figures import holds_figure
from gumcore.auditing.reading.listing.surroundings import (
    Surroundings,
    sensitivities_apart,
    totals_apart,
    with_types_joined,
)
from gumcore.auditing.reading.options import Options
from gumcore.auditing.reading.repeats import repeats
from gumcore.errors import InputError, listed
from gumcore.tables.cells import Cell
from gumcore.tables.regions import Region, read_regions

_Read = tuple[Region, PrintedBudget | InputError]


def budgets_in(path: Path, options: Options) -> Iterator[PrintedBudget | InputError]:
    """Gives the budgets of a file. For one that is not understood, it gives an error instead."""
    regions = read_regions(path, options.vocabulary, options.page)
    return (budget for _, budget in budgets_among(regions, path, options))


def budgets_among(regions: Sequence[Region], path: Path, options: Options) -> Iterator[_Read]:
    """The same for the regions of a file. Each budget or error comes with its region."""
    regions = _without_old_report(regions)
    worth_reading = [region for region in regions if not is_log(region, options)] or regions
    candidates = [
        candidate
        for _, of_sheet in groupby(worth_reading, lambda region: region.sheet)
        for candidate in _candidates(list(of_sheet), options)
    ]
    repeated = repeats(candidates)
    candidates = [candidate for candidate in candidates if candidate not in repeated]
    likely = _chosen(candidates)
    # A table in which the user has corrected a column or a row is meant as a budget.
    chosen = [c for c in candidates if c in likely or options.name_a_cell_of(c.region.rows)]
    read = set(map(id, worth_reading))
    left_out = [candidate.region for candidate in candidates if candidate not in chosen]
    left_out += [region for region in regions if id(region) not in read]
    notes = [*_left_out(left_out, chosen), *_about_repeats(repeated)]
    for region, budget in _named(chosen, path):
        if isinstance(budget, PrintedBudget):
            unchecked = [*budget.unchecked, *notes]
            budget, notes = replace(budget, unchecked=unchecked, notes_on_file=notes), []
        yield region, budget


def _without_old_report(regions: Sequence[Region]) -> Sequence[Region]:
    """A workbook of gumcore 0.1.0 has each budget again on its sheet "Report".

    There, nothing but an indent tells an input from its components.
    """
    budgets = (region for region in regions if region.sheet.startswith("Budget "))
    if any(
        cell.text == "(c u)⁴/ν" for region in budgets for row in region.rows[:2] for cell in row
    ):
        return [region for region in regions if region.sheet != "Report"]
    return regions


def _candidates(regions: Sequence[Region], options: Options) -> list[Candidate]:
    """Reads the tables of one sheet or document, each with what the others add to it."""
    regions = with_types_joined(regions)
    if len(regions) == 1:
        return [candidate_for(regions[0], options, Surroundings(is_alone=True))]
    sensitivities: dict[str, Cell] = {}
    others = []
    for region in regions:
        if listed_apart := sensitivities_apart(region, options):
            sensitivities |= listed_apart
        else:
            others.append(region)
    around = Surroundings(sensitivities=sensitivities)
    return _with_totals_joined(others or regions, options, around)


def _with_totals_joined(
    regions: Sequence[Region], options: Options, around: Surroundings
) -> list[Candidate]:
    """A table that has only totals goes with the budget before it, or else with that after it."""
    candidates = {i: candidate_for(region, options, around) for i, region in enumerate(regions)}
    for index, region in enumerate(regions):
        if candidates[index].has_sources or candidates[index].lists_results:
            continue
        totals = totals_apart(region, options)
        for neighbour in (index - 1, index + 1):
            if neighbour in candidates and candidates[neighbour].lacks(totals):
                with_totals = replace(around, totals=totals)
                candidates[neighbour] = candidate_for(regions[neighbour], options, with_totals)
                del candidates[index]
                break
    return list(candidates.values())


def _chosen(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Takes the evident budgets; else all that can be read; else the error of the largest table."""
    return (
        [candidate for candidate in candidates if candidate.is_evident]
        or [candidate for candidate in candidates if candidate.budgets]
        or [max(candidates, key=lambda candidate: len(candidate.region.rows))]
    )


def _named(chosen: Sequence[Candidate], path: Path) -> Iterator[_Read]:
    """Names each after its file, and after its sheet and its title where that tells them apart."""
    in_sheet = Counter(c.region.sheet for c in chosen for _ in range(len(c.budgets) or 1))
    numbers = Counter[str]()
    for candidate in chosen:
        if candidate.error:
            yield candidate.region, candidate.error
        sheet = candidate.region.sheet
        base = f"{path.stem}: {sheet}" if len(in_sheet) > 1 and sheet else path.stem
        for budget in candidate.budgets:
            numbers[sheet] += 1
            if candidate.has_own_names:
                name = budget.name
            elif in_sheet[sheet] > 1:
                name = f"{base}: {budget.name or numbers[sheet]}"
            else:
                name = base
            yield candidate.region, replace(budget, name=name)


def _left_out(regions: Sequence[Region], chosen: Sequence[Candidate]) -> Iterator[str]:
    used = {candidate.region.sheet for candidate in chosen}
    if sheets := list(dict.fromkeys(r.sheet for r in regions if r.sheet not in used)):
        yield f"These sheets show no sign of a budget: {listed(sheets)}."
    places = [
        _where(region.rows[0][0])
        for region in regions
        if region.sheet in used and any(holds_figure(cell) for row in region.rows for cell in row)
    ]
    if places:
        yield f"These tables show no sign of a budget, and are not checked: {listed(places)}."


def _about_repeats(ways: Mapping[Candidate, str]) -> Iterator[str]:
    for way in dict.fromkeys(ways.values()):
        regions = [candidate.region for candidate in ways if ways[candidate] == way]
        places = listed(region.sheet or _where(region.rows[0][0]) for region in regions)
        yield f"These tables repeat a budget {way}, and are not checked: {places}."


def _where(corner: Cell) -> str:
    if corner.page:
        return f"page {corner.page}"
    return f"table {corner.table}" if corner.table else corner.address
