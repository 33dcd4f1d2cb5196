"""Gathers what a job has found into the `Capability`, in the units in which the claim is stated."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gumcore.budget.schema import Service
from gumcore.capability.certificate import reading_at
from gumcore.capability.formula import Axes, Claim, Piece, StatedClaim
from gumcore.capability.kcdb import NOT_SUPPORTED, NOT_TESTED, kcdb_entry, marked_as
from gumcore.capability.notation.figures import in_unit
from gumcore.capability.notation.writing import formula_of, numerical_statement_of, statement_of
from gumcore.capability.request import Request
from gumcore.capability.results import (
    Capability,
    ClaimPoint,
    SourceTerms,
    SubRange,
    Supportable,
    is_left_untested_by_artefact,
)
from gumcore.capability.support.verdict import Verdict
from gumcore.identity import Identity
from gumcore.model.units import printed


@dataclass(frozen=True, kw_only=True)
class Basis:
    """What a claim rests on. Most of the fields go into the `Capability` under the same name."""

    name: str  # "budget", "comparison" or "claim"
    title: str = ""
    lab: str | None
    service: Service
    probability: float  # of coverage
    worst_excess: float | None
    points: tuple[ClaimPoint, ...]
    tabulated: tuple[ClaimPoint, ...]  # at round values
    warnings: tuple[str, ...]
    identity: Identity = field(default_factory=Identity)  # of its file

    # Only a budget has these.
    sources: tuple[SourceTerms, ...] = ()
    descriptions: Mapping[str, str] = field(default_factory=dict)  # of the sources
    best_device: Mapping[str, str] = field(default_factory=dict)
    trials: int | None = None
    seed: int | None = None
    k_notes: tuple[str, ...] = ()
    monte_carlo_notes: tuple[str, ...] = ()


def summarised(claim: StatedClaim, basis: Basis, verdict: Verdict, request: Request) -> Capability:
    pieces, axes = claim.pieces, claim.axes
    whole = _outline(pieces, axes)
    has_variable = pieces[0].has_variable
    service = _marked(basis.service, verdict)
    return Capability(
        title=basis.title,
        basis=basis.name,
        statement=whole.statement,
        numerical_statement=numerical_statement_of(pieces, axes),
        form=whole.form,
        a=whole.a,
        b=whole.b,
        unit=printed(axes.unit.symbol),
        b_unit=axes.coefficient_unit.symbol if has_variable else "",
        k=claim.k,
        variable=axes.symbol if has_variable else None,
        variable_unit=printed(axes.variable_unit.symbol) if has_variable else None,
        low=whole.low,
        high=whole.high,
        pieces=tuple(
            _sub_range(piece, unrounded, axes)
            for piece, unrounded in zip(pieces, claim.unrounded, strict=True)
        ),
        exact=bool(basis.sources) and pieces[0].has_range,
        worst_excess=basis.worst_excess,
        sources=basis.sources,
        conditions=service.conditions or {},
        best_device=basis.best_device,
        points=basis.points,
        trials=basis.trials,
        seed=basis.seed,
        supported=verdict.supported,
        verdict=verdict.name,
        reasons=verdict.reasons,
        supportable=_supportable(verdict, axes),
        evidence=verdict.evidence,
        at=reading_at(claim, request.at, request.certificate),
        kcdb=tuple(
            kcdb_entry(piece, axes, service, basis.lab, claim.k, basis.probability)
            for piece in pieces
        ),
        notes=(*basis.k_notes, *basis.monte_carlo_notes),
        warnings=(*verdict.warnings, *basis.warnings),
        _identity=basis.identity,
        _is_given=bool(request.claim),
        _k_notes=basis.k_notes,
        _monte_carlo_notes=basis.monte_carlo_notes,
        _descriptions=basis.descriptions,
        _tabulated=basis.tabulated,
    )


def _marked(service: Service, verdict: Verdict) -> Service:
    if verdict.supported is not False:
        return service
    if verdict.is_untested and verdict.evidence and is_left_untested_by_artefact(verdict.evidence):
        return marked_as(NOT_TESTED, service)
    return marked_as(NOT_SUPPORTED, service)


def _sub_range(piece: Piece, unrounded: Piece, axes: Axes) -> SubRange:
    return SubRange(
        formula=formula_of(piece, axes),
        form=piece.form,
        a=in_unit(piece.a, axes.unit),
        b=in_unit(piece.b, axes.coefficient_unit),
        low=in_unit(piece.low, axes.variable_unit) if piece.has_range else None,
        high=in_unit(piece.high, axes.variable_unit) if piece.has_range else None,
        unrounded_a=axes.unit.difference_from_si(unrounded.a),
        unrounded_b=axes.coefficient_unit.difference_from_si(unrounded.b),
    )


def _outline(claim: Claim, axes: Axes, with_every_result: str | None = None) -> Supportable:
    """A claim as a whole. One of several pieces has no single a and b."""
    first, last = (_sub_range(piece, piece, axes) for piece in (claim[0], claim[-1]))
    is_single = len(claim) == 1
    return Supportable(
        statement=statement_of(claim, axes),
        form=first.form if is_single else "piecewise",
        a=first.a if is_single else None,
        b=first.b if is_single else None,
        low=first.low,
        high=last.high,
        with_every_result=with_every_result,
    )


def _supportable(verdict: Verdict, axes: Axes) -> Supportable | None:
    if not verdict.smallest:
        return None
    larger = statement_of(verdict.with_every_result or verdict.smallest, axes)
    is_the_same = larger == statement_of(verdict.smallest, axes)
    return _outline(verdict.smallest, axes, None if is_the_same else larger)
