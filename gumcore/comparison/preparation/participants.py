"""Uncertainties that come from a participant's formula or budget in place of the table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gumcore.budget.budget import Budget
from gumcore.budget.library import identity_of, one_output, relative_path
from gumcore.budget.loading import build, load
from gumcore.budget.tree import Spot
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.preparation.formulas import formula_at, no_nominal, unit_mismatch
from gumcore.comparison.schema import Participant
from gumcore.comparison.settings import Settings, for_name, require_known
from gumcore.errors import InputError, listed, located, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.propagation.gum import propagate

_NOTABLE_DIFFERENCE = 0.1  # from the u in the table
_NOMINAL_PARAMETERS = ("L", "nominal")  # a budget's usual names for the nominal value


@dataclass(frozen=True)
class _Declared:
    """What the comparison file says of one participant."""

    keys: Participant
    by_measurand: Mapping[str, str]  # its formulas, or the paths of its budgets
    spot: Spot


def _declared(lab: str, keys: Participant, spot: Spot) -> _Declared:
    ways = [way for way in (keys.u, keys.expanded, keys.budget) if way]
    if len(ways) != 1 or bool(keys.expanded) != bool(keys.k):
        cause = f"{quoted(lab)} must state its uncertainty in one way."
        raise InputError(cause, 'Give "u", or "expanded" with "k", or "budget".', spot.place)
    return _Declared(keys, ways[0], spot)


def differences_from_table(differing: Mapping[str, Sequence[str]]) -> list[str]:
    """The warnings for `Participants.differing`."""
    return [
        f"The u that {quoted(lab)} is given differs by more than 10 % from that in the table, "
        f"for {listed(names)}."
        for lab, names in differing.items()
    ]


class Participants:
    def __init__(self, settings: Settings, measurands: Sequence[Measurand]) -> None:
        self._settings = settings
        self._budgets: dict[Path, Budget] = {}
        self.differing: dict[str, list[str]] = {}  # from the table's u: the measurands, by lab
        self._budget_warnings: dict[str, None] = {}  # as an ordered set
        self._declared: dict[str, _Declared] = {}
        labs = [entry.lab for measurand in measurands for entry in measurand.entries]
        names = [measurand.name for measurand in measurands]
        for lab, keys in settings.choices.participants.items():
            spot = settings.root / "participants" / lab
            require_known([lab], labs, "laboratory", spot)
            require_known(keys.submitted or (), names, "measurand", spot)
            if keys.submitted and not (keys.u or keys.expanded or keys.k or keys.budget):
                continue  # the table's uncertainties stand
            declared = _declared(lab, keys, spot)
            require_known(declared.by_measurand, names, "measurand", spot)
            self._declared[name_key(lab)] = declared

    @property
    def budget_warnings(self) -> list[str]:
        return list(self._budget_warnings)

    @property
    def notices(self) -> list[str]:
        """Those of the budget files, such as that one is only illustrative."""
        by_file = {
            path.name: identity_of(b.declaration).notice for path, b in self._budgets.items()
        }
        return [f"{file}: {notice}" for file, notice in by_file.items() if notice]

    def applied(self, measurand: Measurand) -> Measurand:
        """The measurand, with the declared uncertainties in place of the table's."""
        entries = tuple(self._revised(entry, measurand) for entry in measurand.entries)
        return replace(measurand, entries=entries)

    def _revised(self, entry: Entry, measurand: Measurand) -> Entry:
        declared = self._declared.get(name_key(entry.lab))
        if declared is None:  # a repeat takes the uncertainty of its laboratory
            declared = self._declared.get(name_key(entry.repeat_of))
        if declared is None:
            return entry
        text = for_name(declared.by_measurand, measurand.name)
        if not text:
            return entry
        if declared.keys.budget:
            revised = self._from_budget(entry, text, declared, measurand)
        else:
            revised = self._from_formula(entry, text, declared, measurand)
        if entry.uncertainty:
            difference = (revised.uncertainty or 0) / entry.uncertainty - 1
            if abs(difference) > _NOTABLE_DIFFERENCE:
                self.differing.setdefault(entry.lab, []).append(measurand.name)
        return replace(revised, origin=text, place=declared.spot.place)

    def _from_formula(
        self, entry: Entry, formula: str, declared: _Declared, measurand: Measurand
    ) -> Entry:
        with located(declared.spot.place):
            k = parse_quantity(declared.keys.k or "1").si
            if k <= 0:
                raise InputError("k must be above zero.", "Check it.")
        stated = formula_at(formula, measurand, self._settings, declared.spot)
        return replace(entry, uncertainty=stated / k)

    def _from_budget(
        self, entry: Entry, file: str, declared: _Declared, measurand: Measurand
    ) -> Entry:
        with located(declared.spot.place):
            budget = self._budget(relative_path(file, declared.spot))
            budget = self._at_nominal(budget, declared.keys.parameter, measurand)
            output = one_output(budget, declared.keys.output)
            if not output.unit.converts_to(measurand.unit):
                raise unit_mismatch(quoted(file), measurand)
            warnings = [*budget.input_warnings, *budget.model_warnings]
            gum = propagate(budget, budget.order).result(output, warnings)
            if gum is None:
                raise InputError(f"{quoted(file)} has no GUM result.", warnings[-1])
        self._budget_warnings |= dict.fromkeys(f"In {file}: {warning}" for warning in warnings)
        uncertainty = gum.u * float(output.unit.factor / measurand.unit.factor)
        return replace(entry, uncertainty=uncertainty, budget=(budget, output))

    def _budget(self, path: Path) -> Budget:
        if path not in self._budgets:
            self._budgets[path] = load(path)
        return self._budgets[path]

    def _at_nominal(self, budget: Budget, parameter: str | None, measurand: Measurand) -> Budget:
        """The budget with its parameter set to the nominal value, if it has such a parameter."""
        if not parameter:
            usual = (name for name in _NOMINAL_PARAMETERS if name in budget.parameters)
            parameter = next(usual, None)
        if parameter is None:
            if budget.parameters and measurand.nominal and measurand.nominal.unit.dimension:
                warning = (
                    f"{budget.declaration.root.file} is the same for every measurand. "
                    'If one of its parameters is the nominal value, name it as "parameter".'
                )
                self._budget_warnings[warning] = None
            return budget
        if measurand.nominal is None:
            raise no_nominal(measurand)
        nominal = f"{float(measurand.nominal.number):.15g} {measurand.nominal.unit.symbol}"
        return build(replace(budget.declaration, overrides={parameter: nominal}))
