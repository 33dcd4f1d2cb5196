"""Sets the sources of several participants side by side, and notes one far below the others."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import remark
from gumcore.auditing.results import Finding, SourceComparison
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature
from gumcore.comparison.data import name_key
from gumcore.model.units import Unit, with_unit
from gumcore.rounding import format_number

# A source is expected of everyone if so many participants list it, and if it matters.
_FEWEST_PEERS = 4
_COMMON = 0.75  # of the participants
_MATERIAL = 0.1  # of the median total

_FAR_BELOW = 0.2  # of the source's median

InputNames = Mapping[CheckedRow, str]  # the model's, for the rows that it has matched


@dataclass
class SideBySide:
    sources: list[SourceComparison] = field(default_factory=list)
    notes: dict[int, list[Finding]] = field(default_factory=dict)  # by position in the batch


@dataclass(frozen=True)
class _Peer:
    position: int  # in the batch
    budget: Examined
    rows: Mapping[str, Sequence[CheckedRow]]  # by source

    @property
    def unit(self) -> Unit:
        return self.budget.printed.unit

    def is_like(self, other: "_Peer") -> bool:
        """Whether the two have like units, and share a third of the shorter one's sources."""
        shared = len(self.rows.keys() & other.rows.keys())
        shorter = min(len(self.rows), len(other.rows))
        return self.unit.converts_to(other.unit) and shared >= max(shorter / 3, 1)

    def size(self, rows: Sequence[CheckedRow], unit: Unit) -> Span:
        return quadrature(row.contribution for row in rows) * conversion(self.unit, unit)


def side_by_side(budgets: Sequence[Examined | None], names: InputNames) -> SideBySide:
    """Each source that two like budgets have. None stands for a budget that could not be read."""
    result = SideBySide()
    for peers in _families(budgets, names):
        unit = peers[0].unit
        median_total = statistics.median(peer.size(peer.budget.rows, unit).point for peer in peers)
        for source, listing in _shared_sources(peers):
            comparison = _compared(source, listing, unit, names, len(budgets))
            result.sources.append(comparison)
            is_common = len(listing) >= max(_FEWEST_PEERS, _COMMON * len(peers))
            if is_common and comparison.median >= _MATERIAL * median_total:
                for peer in peers:
                    notes = result.notes.setdefault(peer.position, [])
                    notes += _note_if_low(peer, source, comparison, unit)
    return result


def _families(budgets: Sequence[Examined | None], names: InputNames) -> list[list[_Peer]]:
    """A batch may mix budgets for different things, which are no peers of each other."""
    families: list[list[_Peer]] = []
    for position, budget in enumerate(budgets):
        if budget is None:
            continue
        rows: dict[str, list[CheckedRow]] = {}
        for row in budget.rows:
            rows.setdefault(name_key(names.get(row, row.name)), []).append(row)
        peer = _Peer(position, budget, rows)
        like = [family for family in families if any(map(peer.is_like, family))]
        if like:
            like[0].append(peer)
        else:
            families.append([peer])
    return families


def _shared_sources(peers: Sequence[_Peer]) -> list[tuple[str, list[_Peer]]]:
    """Each source that two peers or more list, with those peers."""
    by_source: dict[str, list[_Peer]] = {}
    for peer in peers:
        for source in peer.rows:
            by_source.setdefault(source, []).append(peer)
    return [(source, listing) for source, listing in by_source.items() if len(listing) > 1]


def _compared(
    source: str, listing: Sequence[_Peer], unit: Unit, names: InputNames, batch_size: int
) -> SourceComparison:
    sizes = {peer.position: peer.size(peer.rows[source], unit).point for peer in listing}
    first_row = listing[0].rows[source][0]
    return SourceComparison(
        source=names.get(first_row, first_row.name),
        unit=unit.symbol,
        median=statistics.median(sizes.values()),
        contributions=tuple(sizes.get(position) for position in range(batch_size)),
    )


def _note_if_low(
    peer: _Peer, source: str, comparison: SourceComparison, unit: Unit
) -> Iterator[Finding]:
    rows = peer.rows.get(source, ())
    size = peer.size(rows, unit)
    if size.high >= _FAR_BELOW * comparison.median:
        return
    if rows:
        place, name, message = rows[0].printed.place, rows[0].name, "It is far below the others."
    else:
        place, name, message = None, comparison.source, "It has no such row."
    median = with_unit(format_number(comparison.median, 2), unit.symbol)
    message += f" The median of the participants is {median}."
    note = remark("note", "below-peers", place, message, name)
    yield replace(note, printed=size.point, recomputed=comparison.median)
