"""Decides which of a file's tables holds the results, or asks the user if several could."""

from collections.abc import Sequence
from dataclasses import dataclass

from gumcore.comparison.reading.blocks.cutting import Block, blocks_of
from gumcore.comparison.reading.choosing.candidates import Candidate, Candidates, Fit
from gumcore.comparison.reading.choosing.joining import joined
from gumcore.comparison.reading.questions import OpenChoiceError
from gumcore.comparison.reading.records import is_bare_number
from gumcore.comparison.reading.roles import Roles
from gumcore.comparison.schema import ComparisonFile
from gumcore.counts import whole_number
from gumcore.errors import InputError, Place, listed, quoted, suggestion
from gumcore.tables.regions import Region

_MOST_LISTED = 20
_ROWS_SAMPLED = 200

Parts = Sequence[Candidate]  # of one table


@dataclass(frozen=True)
class Sources:
    regions: Sequence[Region]
    of_uncertainties: Sequence[Region] = ()  # those of a second file

    @property
    def sheet_names(self) -> list[str]:
        return list(dict.fromkeys(region.sheet for region in self.regions if region.sheet))


@dataclass(frozen=True)
class Offer:
    """The tables that could be meant, and all the blocks among which they were sought."""

    tables: Sequence[Parts]
    blocks: Sequence[Block]

    def only_table(self) -> Parts:
        if len(self.tables) > 1:
            _raise_common_question(self.tables)
            raise _which(self.tables)
        return self.tables[0]


def offer(sources: Sources, roles: Roles, choices: ComparisonFile) -> Offer:
    """Gives the table that --table names, or else all those that fit best."""
    every = blocks_of(sources.regions, roles)
    blocks = _on_sheet(every, choices.table.sheet, sources.sheet_names)
    if sources.of_uncertainties:
        spreads = blocks_of(sources.of_uncertainties, roles)
        candidates = Candidates(roles, choices).in_two_files(blocks, spreads)
        if not candidates:
            fix = "Give both matrices the same headings."
            raise InputError("the values and the uncertainties have no column in common.", fix)
    else:
        candidates = Candidates(roles, choices).among(blocks)
    number = whole_number("--table", choices.table.number, 1, len(every))
    if number is not None:
        return Offer([_numbered(candidates, number, roles)], [])
    best = max(candidate.fit for candidate in candidates)
    if best == Fit.NONE:
        return Offer([[max(candidates, key=_likelihood)]], blocks)
    return Offer(joined([c for c in candidates if c.fit == best], roles), blocks)


def _on_sheet(blocks: Sequence[Block], name: str | None, names: list[str]) -> Sequence[Block]:
    if name is None:
        return blocks
    if name not in names:
        known = f"The sheets are {listed(names)}." if names else "This file has no sheets."
        raise InputError(f"there is no sheet {quoted(name)}.", suggestion(name, names) + known)
    return [block for block in blocks if block.region.sheet == name]


def _numbered(candidates: Sequence[Candidate], number: int, roles: Roles) -> Parts:
    """Gives the block with this number, and those that make one table with it."""
    for fit in (Fit.POSSIBLE, Fit.DERIVED, Fit.RESULTS):
        for parts in joined([c for c in candidates if c.fit == fit], roles):
            if any(block.number == number for part in parts for block in part.blocks):
                return parts
    for candidate in candidates:
        if candidate.blocks[0].number == number:
            return [candidate]
    raise InputError(f"table {number} is not among those chosen.", "Leave out --table or --sheet.")


def _likelihood(candidate: Candidate) -> tuple[bool, int, int]:
    """Ranks blocks of which none fits, so that the error speaks of the one that was meant."""
    rows = candidate.blocks[0].rows[:_ROWS_SAMPLED]
    figures = sum(is_bare_number(cell) for row in rows for cell in row)
    return figures > 0, candidate.evidence, figures


def _raise_common_question(tables: Sequence[Parts]) -> None:
    """If all leave the same thing open, its answer may show that they are one table."""
    errors = []
    for parts in tables:
        try:
            parts[0].read()
        except OpenChoiceError as error:
            errors.append(error)
        except InputError:
            return
    if len(errors) == len(tables) and len({error.likeliest for error in errors}) == 1:
        raise errors[0]


def _which(tables: Sequence[Parts]) -> InputError:
    """Asks for a sheet if each table has one to itself, and otherwise for a table's number."""
    firsts = [parts[0].blocks[0] for parts in tables]
    sheets = [_sheets_of(parts) for parts in tables]
    sheet_count = len(set.union(*sheets))
    hint = ""
    if sum(parts[0].kind == "matrix" for parts in tables) > 1:
        hint = ' If one holds the uncertainties of another, title it "Standard uncertainties".'
    if all(len(names) == 1 for names in sheets) and sheet_count == len(tables):
        return _which_sheet(firsts, hint)
    return _which_number(firsts, sheet_count, hint)


def _sheets_of(parts: Parts) -> set[str]:
    return {block.region.sheet for part in parts for block in part.blocks}


def _which_sheet(blocks: Sequence[Block], hint: str) -> InputError:
    names = [block.region.sheet for block in blocks]
    cause = f"the sheets {listed(names, most=_MOST_LISTED)} each hold results."
    fix = "Choose one with --sheet NAME." + hint
    return OpenChoiceError(cause, fix, Place(blocks[0].region.file), ("sheet", names[0]))


def _which_number(blocks: Sequence[Block], sheet_count: int, hint: str) -> InputError:
    ways = "--table N"
    if blocks[0].rows[0][0].page:
        ways += ", or a page with --page N"
    elif sheet_count > 1:
        ways += ", or a sheet with --sheet NAME"
    lines = [f"  --table {block.number}: {block.called}" for block in blocks[:_MOST_LISTED]]
    return OpenChoiceError(
        f"{len(blocks)} tables could hold the results.",
        "\n".join([f"Choose one with {ways}.{hint}", *lines]),
        Place(blocks[0].region.file),
        ("table", str(blocks[0].number)),
    )
