"""The sources of several participants side by side."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import remark
from gumcore.auditing.results import SourceComparison
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.scales import conversion
from gumcore.auditing.spans import Span, quadrature
from gumcore.comparison.data import name_key
from gumcore.model.units import Unit, with_unit
from gumcore.rounding import format_number

_FEWEST_PEERS = 4
_FAR_BELOW = 0.2  # of the median
_MATERIAL = 0.1  # of the median total
_COMMON = 0.75  # the part of the peers that has a source, before its absence is noted

Names = Mapping[CheckedRow, str]  # the model's, for the rows that it has matched


@dataclass(frozen=True)
class _Peer:
    position: int
    budget: Examined
    rows: Mapping[str, Sequence[CheckedRow]]  # by source

    def is_like(self, other: "_Peer") -> bool:
        a, b = self.budget.printed.unit, other.budget.printed.unit
        shared = len(self.rows.keys() & other.rows.keys())
        return a.converts_to(b) and shared >= max(min(len(self.rows), len(other.rows)) / 3, 1)

    def size(self, rows: Sequence[CheckedRow], unit: Unit) -> Span:
        factor = conversion(self.budget.printed.unit, unit)
        return quadrature(row.contribution for row in rows) * factor


def side_by_side(budgets: Sequence[Examined | None], names: Names) -> Iterator[SourceComparison]:
    """Each source that two like budgets have. A budget far below the others gets a note."""
    for peers in _families(budgets, names):
        unit = peers[0].budget.printed.unit
        typical = statistics.median(peer.size(peer.budget.rows, unit).point for peer in peers)
        for source in dict.fromkeys(source for peer in peers for source in peer.rows):
            having = [peer for peer in peers if source in peer.rows]
            if len(having) < 2:
                continue
            sizes = {peer.position: peer.size(peer.rows[source], unit).point for peer in having}
            first = having[0].rows[source][0]
            comparison = SourceComparison(
                source=names.get(first, first.printed.name),
                unit=unit.symbol,
                median=statistics.median(sizes.values()),
                contributions=tuple(map(sizes.get, range(len(budgets)))),
            )
            is_common = len(having) >= max(_FEWEST_PEERS, _COMMON * len(peers))
            if is_common and comparison.median >= _MATERIAL * typical:
                for peer in peers:
                    _note_if_low(peer, peer.rows.get(source, ()), comparison, unit)
            yield comparison


def _families(budgets: Sequence[Examined | None], names: Names) -> list[list[_Peer]]:
    """A batch may mix budgets for different things, which are no peers of each other."""
    families: list[list[_Peer]] = []
    for position, budget in ((i, each) for i, each in enumerate(budgets) if each):
        rows: dict[str, list[CheckedRow]] = {}
        for row in budget.rows:
            rows.setdefault(name_key(names.get(row, row.printed.name)), []).append(row)
        peer = _Peer(position, budget, rows)
        if family := next((f for f in families if any(map(peer.is_like, f))), None):
            family.append(peer)
        else:
            families.append([peer])
    return families


def _note_if_low(
    peer: _Peer, rows: Sequence[CheckedRow], source: SourceComparison, unit: Unit
) -> None:
    size = peer.size(rows, unit)
    if size.high >= _FAR_BELOW * source.median:
        return
    median = with_unit(format_number(source.median, 2), unit.symbol)
    message = "It is far below the others." if rows else "It has no such row."
    place, name = (rows[0].printed.place, rows[0].printed.name) if rows else (None, source.source)
    message += f" The median of the participants is {median}."
    note = remark("note", "below-peers", place, message, name)
    peer.budget.verdict.findings.append(replace(note, printed=size.point, recomputed=source.median))
