"""What to evaluate a budget for: one result, a sweep or a set, perhaps held against a CMC.

The command line and the workbench both decide it here, so that they give the same figures.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from gumcore.assignments import assignments
from gumcore.errors import InputError, Place

if TYPE_CHECKING:
    from gumcore.budget.budget import Budget
    from gumcore.propagation.results import Result, Sweep
    from gumcore.propagation.set_results import ResultSet


@dataclass(frozen=True, kw_only=True)
class Request:
    """The options of `gumcore eval` that say which results there are to be."""

    over: Mapping[str, str] = field(default_factory=dict)  # the values of a swept parameter
    points: int | None = None
    log: bool = False
    each: str | None = None
    columns: Mapping[str, Sequence[str]] | None = None
    sheet: str | None = None
    decimal: str | None = None
    targets: Sequence[str] = ()
    indices: bool = False
    claim: str | None = None
    claim_at: str | None = None

    def check(self, parameters: Mapping[str, str]) -> None:
        """Refuse options that do not go together. `parameters` are those that are overridden."""
        self._check_sweep(parameters)
        self._check_table()
        self._planning()

    def check_claim(self, budget: "Budget") -> None:
        """Refuse a claim that does not suit the budget, before a long run."""
        if self.claim is not None:
            from gumcore.capability.raising import check_claim

            check_claim(budget, self.claim, self.claim_at)
        elif self.claim_at is not None:
            raise InputError("--cmc-at belongs to a claim.", 'Add --cmc "Q[30 nm, 0.5e-6 L]".')

    def evaluated(self, budget: "Budget", **options: Any) -> "Result | Sweep | ResultSet":
        """`options` are those that `evaluate`, `sweep` and `evaluate_each` have in common."""
        result = self._as_computed(budget, options)
        if self.claim is None:
            return result
        from gumcore.capability.raising import raise_to_cmc

        return raise_to_cmc(result, self.claim, at=self.claim_at)

    def _as_computed(
        self, budget: "Budget", options: dict[str, Any]
    ) -> "Result | Sweep | ResultSet":
        if self.each is not None:
            from gumcore.propagation.sets import evaluate_each

            options = options | {"sheet": self.sheet, "decimal": self.decimal}
            return evaluate_each(budget, self.each, columns=self.columns, **options)
        if self.over:
            from gumcore.propagation.sweeps import sweep

            ((name, values),) = self.over.items()
            return sweep(budget, name, values, points=self.points, log=self.log, **options)
        from gumcore.propagation.evaluation import evaluate

        return evaluate(budget, **self._planning(), **options)

    def _check_sweep(self, parameters: Mapping[str, str]) -> None:
        if len(self.over) > 1 or self.over.keys() & parameters.keys():
            cause = "a sweep takes one parameter, which --set must leave alone."
            raise InputError(cause, "Keep one.")
        if not self.over and (self.points is not None or self.log):
            fix = 'Add --over "L=1 mm..100 mm".'
            raise InputError("--points and --log belong to a sweep.", fix)

    def _check_table(self) -> None:
        if self.each is not None and self.over:
            fix = "Give the parameter a column of the table, or one value with --set."
            raise InputError("--each and --over cannot be combined.", fix)
        if self.each is None and (self.sheet is not None or self.decimal is not None):
            raise InputError("--sheet and --decimal belong to a table.", "Add --each TABLE.")
        if self.each is None and self.columns:
            raise InputError("--column belongs to a table.", "Add --each TABLE.")

    def _planning(self) -> dict[str, Any]:
        """What to add to the arguments of `evaluate`."""
        if not (self.targets or self.indices):
            return {}
        if self.over or self.each is not None:
            flag = "--target-u" if self.targets else "--indices"
            raise InputError(
                f"{flag} plans one measurement, and cannot be combined with --over or --each.",
                "Choose one point with --set.",
            )
        target = _target_u(list(self.targets)) if self.targets else None
        return {"target_u": target, "indices": self.indices}


def _target_u(texts: list[str]) -> str | dict[str, str]:
    if all("=" in text for text in texts):
        return assignments(texts, "--target-u", "dL=20 nm")
    if len(texts) > 1:
        fix = 'Name the output of each, as in --target-u "dL=20 nm".'
        raise InputError("there are several targets.", fix, Place("--target-u"))
    return texts[0]
