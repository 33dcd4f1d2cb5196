"""Uncertainties that come from a participant's formula or budget in place of the table."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gumcore.budget.budget import Budget
from gumcore.budget.library import one_output, relative_path
from gumcore.budget.loading import build, load
from gumcore.budget.tree import Spot
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.schema import Participant
from gumcore.comparison.settings import (
    Settings,
    for_name,
    formula_at,
    no_nominal,
    require_known,
    unit_mismatch,
)
from gumcore.errors import InputError, listed, located, quoted
from gumcore.model.quantities import parse_quantity
from gumcore.propagation.gum import Propagation

_NOTABLE_DIFFERENCE = 0.1  # from the u in the table


class Participants:
    def __init__(self, settings: Settings, measurands: Sequence[Measurand]) -> None:
        self._settings = settings
        self._budgets: dict[Path, Budget] = {}
        self._differing: dict[str, list[str]] = {}
        self._warnings: dict[str, None] = {}
        self._declared = {}
        spot = settings.root / "participants"
        labs = [entry.lab for measurand in measurands for entry in measurand.entries]
        for lab, keys in settings.choices.participants.items():
            require_known([lab], labs, "laboratory", spot / lab)
            ways = [way for way in (keys.u, keys.expanded, keys.budget) if way]
            if len(ways) != 1 or bool(keys.expanded) != bool(keys.k):
                fix = 'Give "u", or "expanded" with "k", or "budget".'
                raise InputError(
                    f"{quoted(lab)} must state its uncertainty in one way.", fix, (spot / lab).place
                )
            require_known(ways[0], [m.name for m in measurands], "measurand", spot / lab)
            self._declared[name_key(lab)] = (keys, spot / lab)

    @property
    def warnings(self) -> list[str]:
        return [
            *self._warnings,
            *(
                f"The u that {quoted(lab)} is given differs by more than 10 % from that in "
                "the table, "
                f"for {listed(names)}."
                for lab, names in self._differing.items()
            ),
        ]

    def applied(self, measurand: Measurand) -> Measurand:
        return replace(
            measurand, entries=tuple(self._entry(e, measurand) for e in measurand.entries)
        )

    def _entry(self, entry: Entry, measurand: Measurand) -> Entry:
        own = self._declared.get(name_key(entry.lab)) or self._declared.get(
            name_key(entry.repeat_of)
        )
        text = own and for_name(own[0].u or own[0].expanded or own[0].budget, measurand.name)
        if not own or not text:
            return entry
        keys, spot = own
        if keys.budget:
            new = self._from_budget(entry, text, keys, measurand, spot)
        else:
            with located(spot.place):
                factor = parse_quantity(keys.k or "1").si
                if factor <= 0:
                    raise InputError("k must be above zero.", "Check it.")
            new = replace(
                entry,
                uncertainty=formula_at(text, measurand, self._settings, spot) / factor,
                origin=text,
            )
        if (
            entry.uncertainty
            and abs((new.uncertainty or 0) / entry.uncertainty - 1) > _NOTABLE_DIFFERENCE
        ):
            self._differing.setdefault(entry.lab, []).append(measurand.name)
        return replace(new, place=spot.place)

    def _from_budget(
        self, entry: Entry, file: str, keys: Participant, measurand: Measurand, spot: Spot
    ) -> Entry:
        with located(spot.place):
            budget = self._at_nominal(
                self._budget(relative_path(file, spot)), keys.parameter, measurand
            )
            output = one_output(budget, keys.output)
            mine, theirs = output.unit, measurand.unit
            if not mine.converts_to(theirs):
                raise unit_mismatch(quoted(file), measurand)
            warnings = [*budget.input_warnings, *budget.model_warnings]
            gum = Propagation(budget, budget.order).result(output, warnings)
            if gum is None:
                raise InputError(f"{quoted(file)} has no GUM result.", warnings[-1])
        self._warnings |= dict.fromkeys(f"In {file}: {warning}" for warning in warnings)
        uncertainty = gum.u * float(mine.factor / theirs.factor)
        return replace(entry, uncertainty=uncertainty, origin=file, budget=(budget, output))

    def _budget(self, path: Path) -> Budget:
        if path not in self._budgets:
            self._budgets[path] = load(path)
        return self._budgets[path]

    def _at_nominal(self, budget: Budget, parameter: str | None, measurand: Measurand) -> Budget:
        parameter = parameter or next((n for n in ("L", "nominal") if n in budget.parameters), None)
        if parameter is None:
            if budget.parameters and measurand.nominal and measurand.nominal.unit.dimension:
                file = budget.declaration.root.file
                self._warnings[
                    f"{file} is the same for every measurand. "
                    'If one of its parameters is the nominal value, name it as "parameter".'
                ] = None
            return budget
        if measurand.nominal is None:
            raise no_nominal(measurand)
        nominal = f"{float(measurand.nominal.number):.15g} {measurand.nominal.unit.symbol}"
        return build(replace(budget.declaration, overrides={parameter: nominal}))
