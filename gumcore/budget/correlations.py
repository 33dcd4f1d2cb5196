"""Correlations between sources: stated, found in simultaneous readings, or imported."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gumcore import limits
from gumcore.budget import matrices, schema
from gumcore.budget.amounts import Amounts
from gumcore.budget.budget import Correlations, Link, Source
from gumcore.budget.entries import Entry
from gumcore.budget.inputs import DeclaredInputs, InputReader, flattened
from gumcore.budget.tree import Spot
from gumcore.errors import InputError, Place, listed, located, quoted, suggestion
from gumcore.model.graph import Node
from gumcore.model.syntax import canonical

_ROUNDING = 1e-12  # of an eigenvalue, for each row of the matrix
_INVOLVED = 1e-3  # of the largest weight in an eigenvector, from which a source is named


class _Member(NamedTuple):
    """A name in `between`, and the sources that it stands for."""

    name: str
    sources: tuple[Source, ...]


def read_correlations(
    stated: Sequence[schema.Correlation],
    spot: Spot,
    declared: DeclaredInputs,
    sources: Sequence[Source],
    reader: InputReader,
    amounts: Amounts,
    first: int = 0,
) -> Correlations:
    """All the correlations of a budget, checked to be possible together.

    `first` is the index that the first of the stated ones has in the file.
    """
    links = _Links({source.node: source for source in sources})
    for budget in reader.imports:
        links.add_imported(budget.correlations.links)
    for name, members in reader.series.items():
        if len(members) == 1:
            reader.warnings.append(f"Only {members[0][1].subject} is in series {quoted(name)}.")
        links.add_series(members)
    names = _Names(declared)
    for index, keys in enumerate(stated, first):
        with located((spot / index).place, "correlation"):
            for one, other, r in _stated_pairs(keys, names.members(keys.between), amounts):
                links.add_stated(one, other, r, (spot / index).place)
    return links.checked()


def _stated_pairs(
    keys: schema.Correlation, members: Sequence[_Member], amounts: Amounts
) -> Iterator[tuple[_Member, _Member, float]]:
    """Each pair with its coefficient."""
    if [keys.r, keys.matrix, keys.covariance].count(None) != 2:
        fix = 'Give one of them, as in "{between: [a, b], r: 0.5}".'
        raise InputError('it needs just one of "r", "matrix" and "covariance".', fix)
    if keys.units and not keys.covariance:
        raise InputError('"units" is for a covariance matrix.', "Remove it.")
    if keys.r is not None:
        r = amounts.number(keys.r)
        if abs(r) > 1:
            raise InputError(f"r is {quoted(keys.r)}.", "Give a coefficient from -1 to 1.")
        yield from ((first, second, r) for first, second in itertools.combinations(members, 2))
        return
    coefficients = _coefficients(keys, members, amounts)
    for i, j in itertools.combinations(range(len(members)), 2):
        yield members[i], members[j], float(coefficients[i, j])


def _coefficients(
    keys: schema.Correlation, members: Sequence[_Member], amounts: Amounts
) -> matrices.Matrix:
    matrices.require_size(len(keys.matrix or keys.covariance or ()), len(members))
    if keys.matrix:
        return matrices.read_coefficients(keys.matrix, amounts)
    uncertainties, coefficients = matrices.read_covariance(keys, amounts)
    for member, uncertainty in zip(members, uncertainties, strict=True):
        matrices.require_same_uncertainty(member.name, member.sources, uncertainty)
    return coefficients


class _Names:
    """What a name in `between` stands for: an input, an array of them, or one component."""

    def __init__(self, declared: DeclaredInputs) -> None:
        self._arrays = {
            canonical(name): array for name, array in declared.items() if isinstance(array, tuple)
        }
        inputs = flattened(declared)
        self._sources: dict[str, tuple[Source, ...]] = {
            canonical(source.name): (source,) for quantity in inputs for source in quantity.sources
        }
        self._sources |= {canonical(quantity.name): quantity.sources for quantity in inputs}

    def members(self, names: Sequence[str]) -> list[_Member]:
        if len(names) == 1:  # an array such as F, or one component of its elements, such as F.cal
            array, dot, component = names[0].partition(".")
            names = [q.name + dot + component for q in self._arrays.get(canonical(array), ())]
        if len(names) < 2:
            raise InputError("it needs two inputs or more.", 'Write "between: [a, b]".')
        return [_Member(name, self._look_up(name)) for name in names]

    def _look_up(self, name: str) -> tuple[Source, ...]:
        if canonical(name) in self._arrays:
            raise InputError(
                f"{quoted(name)} is an array.",
                f"Name its elements in quotes, as in {quoted(name + '[1]')}, "
                "or name it alone to correlate all its elements.",
            )
        if canonical(name) not in self._sources:
            fix = suggestion(name, self._sources) + "Name an input, or input.component."
            raise InputError(f"{quoted(name)} is not an input.", fix)
        sources = self._sources[canonical(name)]
        if any(s.imported and canonical(s.name) != canonical(name) for s in sources):
            raise InputError(
                f"{quoted(name)} comes from another budget, whose inputs decide its correlations.",
                f"Name one of its rows, such as {quoted(sources[0].name)}, "
                "or take what the two share from one file.",
            )
        return sources


class _Links:
    """Gathers the correlated pairs of sources, each of which may be given only once."""

    def __init__(self, sources: Mapping[Node, Source]) -> None:
        self._sources = sources
        self._links: dict[frozenset[Node], Link] = {}
        self._linked: set[Node] = set()
        self._wholes: dict[str, tuple[tuple[Source, ...], Place]] = {}

    def _add(self, link: Link) -> None:
        pair = frozenset((link.first, link.second))
        if len(pair) == 1 or pair in self._links:
            raise InputError(
                f"the correlation of {listed(link.between)} is already given.",
                "State each pair once. A series, and sharing an input, give theirs too.",
                link.place,
            )
        self._links[pair] = link
        self._linked |= pair
        if len(self._linked) > limits.CORRELATED_SOURCES:
            raise InputError(
                f"more than the limit of {limits.CORRELATED_SOURCES} inputs are correlated.",
                "Write what they share as one input of the model.",
                link.place,
            )

    def add_imported(self, links: Sequence[Link]) -> None:
        for link in links:
            pair = (link.first, link.second)
            if all(node in self._sources for node in pair):
                between = (self._sources[link.first].name, self._sources[link.second].name)
                known = self._links.get(frozenset(pair))
                if known is None or known.r != link.r:  # else it came by another route
                    self._add(replace(link, between=between, stated_r=link.r))

    def add_series(self, members: Sequence[tuple[Source, Entry]]) -> None:
        """Links the means of readings that were taken together, by their covariance (GUM 5.2.3)."""
        first = members[0][1]
        for _, entry in members:
            if len(entry.sample) != len(first.sample):
                raise entry.error(
                    f"has {len(entry.sample)} readings, but {first.subject} of its series has "
                    f"{len(first.sample)}.",
                    "Give one reading of each for every moment of the series.",
                    "readings",
                )
        directions = [(source, entry, _direction(entry)) for source, entry in members]
        for (a, _, x), (b, entry, y) in itertools.combinations(directions, 2):
            r = float(np.clip(x @ y, -1, 1))
            self._add(Link(a.node, b.node, r, (a.name, b.name), r, entry.spot.place))

    def add_stated(self, first: _Member, second: _Member, r: float, place: Place) -> None:
        """The coefficient of two whole inputs is shared out among their components."""
        for member in (first, second):
            self._wholes[member.name] = (member.sources, place)
        between = (first.name, second.name)
        for (a, x), (b, y) in itertools.product(_weights(first.sources), _weights(second.sources)):
            self._add(Link(a.node, b.node, r * x * y, between, r, place))

    def checked(self) -> Correlations:
        for name, (sources, place) in self._wholes.items():
            pairs = itertools.combinations((source.node for source in sources), 2)
            if any(frozenset(pair) in self._links for pair in pairs):
                raise InputError(
                    f"the components of {quoted(name)} are correlated with one another.",
                    "State this correlation for each of them, as input.component.",
                    place,
                )
        linked = [source for node, source in self._sources.items() if node in self._linked]
        row = {source.node: index for index, source in enumerate(linked)}
        matrix = np.eye(len(linked))
        for link in self._links.values():
            matrix[row[link.first], row[link.second]] = link.r
            matrix[row[link.second], row[link.first]] = link.r
        correlations = Correlations(row, matrix, tuple(self._links.values()))
        for block in correlations.blocks(linked):
            self._require_possible(block, correlations)
        return correlations

    def _require_possible(self, block: Sequence[Source], correlations: Correlations) -> None:
        """Refuses a matrix that is not positive semi-definite, and names the sources at fault."""
        values, vectors = np.linalg.eigh(correlations.among(block))
        if values[0] >= -_ROUNDING * len(block):
            return
        weights = abs(vectors[:, 0])
        involved = np.flatnonzero(weights > _INVOLVED * max(weights)).tolist()
        culprits = {block[index].node: block[index] for index in involved}
        links = [link for link in self._links.values() if {link.first, link.second} & {*culprits}]
        raise InputError(
            f"the correlations of {listed(s.name for s in culprits.values())} cannot all hold: "
            f"their matrix has the negative eigenvalue {values[0]:.2g}.",
            "Check them. A pair that is not listed has r = 0, and rounded coefficients near ±1 "
            "may need more digits.",
            links[-1].place,
        )


def _direction(entry: Entry) -> NDArray[np.float64]:
    """The readings' deviations from their mean, as a vector of length 1 (or 0)."""
    return entry.sample.deviations / (math.sqrt(entry.sample.sum_of_squares) or 1.0)


def _weights(sources: Sequence[Source]) -> Iterator[tuple[Source, float]]:
    """Each source, with its standard uncertainty as a fraction of that of them all."""
    whole = math.hypot(*(source.spread.standard_uncertainty for source in sources))
    for source in sources:
        yield source, source.spread.standard_uncertainty / whole if whole else 0.0
