"""Warnings about the results of an analysis. Each names the measurands that it concerns."""

from collections.abc import Callable, Iterator, Sequence

from gumcore.comparison.results import MeasurandResult, Method
from gumcore.errors import listed


def doubts_about(results: Sequence[MeasurandResult], method: Method) -> Iterator[str]:
    def warning(concerns: Callable[[MeasurandResult], bool], text: str) -> Iterator[str]:
        """The text, if it concerns any measurand. Their names take the place of <where>."""
        names = dict.fromkeys(result.name for result in results if concerns(result))
        if names:
            where = f" for {listed(names)}" if len(results) > 1 else ""
            before, _, after = text.rpartition("<where>")
            yield before + where + after

    if not method.reference_lab:
        yield from warning(
            _has_one_contributor,
            "Only one result contributes<where>, so the reference value is that result.",
        )
    yield from warning(_is_inconsistent, "The contributing results are not consistent<where>.")
    yield from warning(
        _is_inconsistent_pair,
        "Two results cannot show which of them is at fault<where>, so no rule excludes either.",
    )
    if method.reference == "algorithm-a":
        yield from warning(
            _has_no_spread, "Most results are equal<where>, so Algorithm A gives s* = 0 and u = 0."
        )
    yield from warning(
        _has_unexplained_change,
        "Repeat measurements differ significantly<where>. Consider --drift or --instability.",
    )
    yield from warning(
        _has_inconsistent_link, "The linking laboratories do not agree on the offset<where>."
    )
    labs = dict.fromkeys(lab for result in results for lab in _not_borne_out(result))
    yield from warning(
        lambda result: bool(_not_borne_out(result)),
        f"Monte Carlo does not bear out d ± U(d) of {listed(labs)}<where>.",
    )


def _contributors(result: MeasurandResult) -> int:
    return len([lab for lab in result.labs if lab.contributes])


def _has_one_contributor(result: MeasurandResult) -> bool:
    return _contributors(result) == 1


def _is_inconsistent(result: MeasurandResult) -> bool:
    return result.consistent is False  # None means that there was no test


def _is_inconsistent_pair(result: MeasurandResult) -> bool:
    return _is_inconsistent(result) and _contributors(result) == 2


def _has_no_spread(result: MeasurandResult) -> bool:
    return not result.tau


def _has_unexplained_change(result: MeasurandResult) -> bool:
    if result.drift or result.u_instability:
        return False
    return any(abs(repeats.En or 0) > 1 for repeats in result.stability)


def _has_inconsistent_link(result: MeasurandResult) -> bool:
    return result.link is not None and result.link.consistent is False


def _not_borne_out(result: MeasurandResult) -> list[str]:
    """The laboratories whose interval by Monte Carlo is not d ± U(d)."""
    return [lab.lab for lab in result.labs if lab.monte_carlo and not lab.monte_carlo.agrees]
