"""Holds a table against the measurement equation of the protocol."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gumcore.auditing.cross_checks.estimates import with_estimates
from gumcore.auditing.cross_checks.matching import Matcher, Target
from gumcore.auditing.examination import Examined
from gumcore.auditing.findings import discrepancy, likely_cause, remark
from gumcore.auditing.printed import Figure
from gumcore.auditing.results import Finding
from gumcore.auditing.row_checks.arithmetic import CheckedRow
from gumcore.auditing.spans import Span
from gumcore.budget.budget import Budget, Source
from gumcore.budget.library import one_output
from gumcore.errors import listed, quoted
from gumcore.model.units import Unit, with_unit
from gumcore.propagation.law import Linearisation
from gumcore.propagation.second_order import Curvature
from gumcore.rounding import format_number, format_uncertainty

_TOLERANCE = Span(0.98, 1.02, 1.0)  # for the participant's own, slightly different, estimates
_MATERIAL = 0.02  # as a change of u


class ModelCheck:
    def __init__(
        self, examined: Examined, model: Budget, output: str | None, explicit: Mapping[str, str]
    ) -> None:
        self._examined = examined
        matcher = Matcher(model, explicit)
        names = {
            row: target.name for row in examined.rows if (target := matcher.target_of(row.printed))
        }
        model, self._stated = with_estimates(model, names)
        matcher = Matcher(model, explicit)
        self.targets = {row: target for row in names if (target := matcher.target_of(row.printed))}
        self._output = one_output(model, output)
        self._linear = Linearisation.of(self._output.node, model)
        self._second = Curvature(model).second_derivatives(self._output.node)
        own = examined.printed.unit
        self._unit = own if own.symbol else self._output.unit.difference()
        self._covered: set[frozenset[str]] = set()

    def findings(self) -> Iterator[Finding]:
        place = self._examined.printed.place
        if self._unit.dimension != self._output.unit.dimension:
            message = (
                f"The table is in {quoted(self._unit.symbol)}, "
                f"but the model gives {quoted(self._output.unit.symbol)}."
            )
            yield remark("error", "unit", place, message)
            return
        if not self.targets:
            message = 'No row matches an input of the model. Match them with --map "ROW=INPUT".'
            yield remark("error", "not-understood", place, message)
            return
        for row in self._examined.rows:
            if target := self.targets.get(row):
                yield from self._sensitivity(row, target)
            else:
                message = 'It matches no input of the model. If it is one, add --map "ROW=INPUT".'
                yield remark("note", "unmatched-row", row.printed.place, message, row.printed.name)
        yield from self._missing_sources()
        yield from self._missing_terms()

    @property
    def _u(self) -> float:
        return self._examined.totals.u.point * float(self._unit.factor)

    def _shown(self, contribution: float) -> str:
        return with_unit(
            format_uncertainty(self._unit.difference_from_si(contribution)), self._unit.symbol
        )

    def _sensitivity(self, row: CheckedRow, target: Target) -> Iterator[Finding]:
        figure, source = row.printed.figures.get("sensitivity"), target.sources[0]
        slopes = {
            each.input: abs(self._linear.slopes.get(each.node, 0.0)) for each in target.sources
        }
        if not any(slopes.values()):
            yield from self._second_order_row(row, source)
            if self._partner(source) or row.contribution.point == 0:
                return
        if figure is None or not all(map(math.isfinite, slopes.values())) or row.findings:
            return
        of_u = row.u_unit if row.u_unit.symbol else source.spread.unit
        if of_u.dimension != source.unit.dimension:
            return  # the row is in terms of something else, such as a relative uncertainty
        # One row for an array may stand for one element, for all as independent, or for all as one.
        values = (max(slopes.values()), math.hypot(*slopes.values()), sum(slopes.values()))
        rights = [Span.exact(v * s) for s in self._scales(figure, of_u) for v in values]
        if any(figure.span.meets(right * _TOLERANCE) for right in rights):
            return
        right = rights[0].point
        unstated = sorted({b.input for a, b in self._second if a.input in slopes} - self._stated)
        wording = (
            f"The sensitivity is {{printed}}, "
            f"but the model gives {{recomputed}} for {quoted(target.name)}."
        )
        if unstated:
            wording += f" That depends on the model's own estimate of {listed(unstated)}."
        printed = row.contribution.point * float(self._unit.factor)
        mended = printed * right / figure.span.point if figure.span.point else 0.0
        effect = (
            math.sqrt(max(self._u**2 - printed**2 + mended**2, 0)) / self._u - 1
            if self._u and mended
            else None
        )
        # Up to a factor of two, the participant's own estimates may explain it.
        is_doubtful = bool(unstated) and (
            not right
            or 0.5 < figure.span.point / right < 2
            or source.input not in self._linear_inputs
        )
        severity, cause = (
            "warning" if is_doubtful else "error",
            likely_cause(figure.span, rights[0] * _TOLERANCE),
        )
        yield discrepancy(
            severity,
            "sensitivity",
            figure,
            right,
            wording,
            row=row.printed.name,
            cause=cause,
            effect=effect,
        )

    @property
    def _linear_inputs(self) -> set[str]:
        """Those whose sensitivity hardly moves within the uncertainties of the inputs."""
        shaky = {
            a.input
            for (a, b), second in self._second.items()
            if abs(second) * b.spread.standard_uncertainty > 0.1 * abs(self._linear.slopes[a.node])
        }
        return {source.input for source in self._linear.sources} - shaky

    def _scales(self, figure: Figure, of_u: Unit) -> list[float]:
        """From the model's sensitivity in SI units to the printed one."""
        if figure.unit.symbol:
            return [float(1 / figure.unit.factor)]
        in_table_units = float(of_u.factor / self._unit.factor)
        if of_u.dimension == self._unit.dimension:
            return [1.0, in_table_units]
        return [in_table_units, float(1 / self._unit.factor), 1.0]

    def _uncertainty(self, source: Source) -> float:
        """The participant's own, if a row gives it."""
        for row, target in self.targets.items():
            unit = row.u_unit if row.u_unit.symbol else source.spread.unit
            if target.sources == (source,) and row.u and unit.dimension == source.unit.dimension:
                return row.u.point * float(unit.factor)
        return source.spread.standard_uncertainty

    def _term(self, a: Source, b: Source) -> float:
        weight = math.sqrt(0.5) if a is b else 1.0
        return weight * abs(self._second[a, b]) * self._uncertainty(a) * self._uncertainty(b)

    def _partner(self, source: Source) -> Source | None:
        partners = [b for a, b in self._second if a is source]
        return max(partners, key=lambda other: self._term(source, other), default=None)

    def _second_order_row(self, row: CheckedRow, source: Source) -> Iterator[Finding]:
        partner = self._partner(source)
        figures = row.printed.figures
        figure = figures.get("contribution") or figures.get("sensitivity")
        if partner is None or figure is None or row.contribution.point == 0:
            return
        self._covered.add(frozenset((source.input, partner.input)))
        term = self._term(source, partner)
        message = (
            f"{quoted(source.input)} has no effect at first order. "
            "This row is its second-order term "
            f"with {quoted(partner.input)}, which the model puts at {self._shown(term)}."
        )
        right = self._unit.difference_from_si(term)
        severity = "warning" if row.contribution.is_below(Span.exact(right * 0.8)) else "note"
        found = remark(severity, "second-order-row", figure.place, message, row.printed.name)
        yield replace(found, printed=row.contribution.point, recomputed=right)

    def _omission(
        self, code: str, name: str, contribution: float, message: str, always: bool
    ) -> Iterator[Finding]:
        effect = math.hypot(self._u, contribution) / self._u - 1 if self._u else math.inf
        if always or effect > _MATERIAL:
            message += f" It would make U {format_number(100 * effect, 2)} % larger."
            found = remark(
                "warning" if effect > _MATERIAL / 10 else "note", code, None, message, name
            )
            yield replace(
                found, recomputed=self._unit.difference_from_si(contribution), effect=effect
            )

    def _missing_sources(self) -> Iterator[Finding]:
        matched = {source for target in self.targets.values() for source in target.sources}
        missing: dict[str, list[Source]] = {}
        for source in self._linear.sources:
            if source not in matched:
                is_whole = not any(other.input == source.input for other in matched)
                missing.setdefault(
                    source.input.partition("[")[0] if is_whole else source.name, []
                ).append(source)
        for name, sources in missing.items():
            if 0 < (size := self._linear.combine(sources).uncertainty) < math.inf:
                message = (
                    "No row stands for this input of the model, "
                    f"which gives it {self._shown(size)}."
                )
                yield from self._omission("missing-source", name, size, message, always=True)

    def _missing_terms(self) -> Iterator[Finding]:
        terms: dict[frozenset[str], float] = {}
        for a, b in self._second:
            if a.name <= b.name and (pair := frozenset((a.input, b.input))) not in self._covered:
                terms[pair] = math.hypot(terms.get(pair, 0.0), self._term(a, b))
        for pair, term in terms.items():
            message = (
                "No row stands for this second-order term of the model, "
                f"which is {self._shown(term)}."
            )
            yield from self._omission(
                "missing-second-order", " × ".join(sorted(pair)), term, message, always=False
            )
