"""The choice of what to sweep. Only a parameter can be swept, but a person may pick an input."""

from dataclasses import dataclass

from gumcore.errors import InputError
from gumcore.model.quantities import parse_quantity
from gumcore.tables.typed import items_of
from gumcore.web.edits import Draft, Edit
from gumcore.web.splicing import with_value
from gumcore.web.tasks import ranges
from gumcore.web.tasks.budget import edits
from gumcore.web.tasks.budget.form import BudgetForm, QuantityRow, unit_in
from gumcore.web.tasks.task import UnfinishedError
from gumcore.web.trees import mapping_at, tree_of

LISTED = "list"  # the spacing of values that are given one by one


@dataclass(frozen=True)
class Choice:
    names: list[str]  # of the quantities that have one plain value
    name: str = ""
    value: str = ""  # its present one, with the unit
    is_input: bool = False
    is_uncertain: bool = False

    @property
    def unit(self) -> str:
        return unit_in(self.value)

    @property
    def nominal(self) -> str:
        """The name of the parameter that an uncertain input is to follow."""
        return f"{self.name}_nom"


def choice(draft: Draft) -> Choice:
    rows = {
        row.name: row
        for row in BudgetForm(tree_of(draft.text)).quantities
        if len(row.keys) == 2 and _plain_value(row)
    }
    names = sorted(rows, key=lambda name: (name != "L", rows[name].way != "exact"))
    if not names:
        return Choice([])
    wanted = draft.option("parameter") or "L"
    name = next(name for name in (wanted, f"{wanted}_nom", names[0]) if name in rows)
    row = rows[name]
    is_input = row.way != "exact"
    return Choice(names, name, _plain_value(row), is_input, is_input and _has_spread(row))


def _plain_value(row: QuantityRow) -> str:
    """The value with its unit, or "" if it is a formula, a list or missing."""
    value = row.entry.get("value")
    try:
        has_unit = bool(parse_quantity(value if isinstance(value, str) else "").unit.symbol)
    except InputError:
        return ""
    return str(value) if has_unit else f"{value} {row.entry.get('unit') or ''}".strip()


def _has_spread(row: QuantityRow) -> bool:
    """Whether it has anything that would be lost if it became exact."""
    stated = {key for key, value in row.entry.items() if value is not None}
    return not stated <= {"value", "unit", "description"}


def as_option(draft: Draft) -> str:
    """The value of --over."""
    chosen = choice(draft)
    if not chosen.name:
        raise UnfinishedError("A sweep needs a quantity with one plain value, such as L = 25 mm.")
    if chosen.is_input:
        raise UnfinishedError(f"To sweep {chosen.name}, press the button under “Evaluate for”.")
    if draft.option("log") == LISTED:
        typed, separator = items_of(draft.option("values") or ""), ", "
    else:
        typed, separator = [draft.options.get(end, "").strip() for end in ("from", "to")], ".."
    if not (typed and all(typed)):
        raise UnfinishedError(f"Give the values of {chosen.name} for the sweep.")
    return f"{chosen.name}={separator.join(ranges.as_on_the_command_line(typed, chosen.unit))}"


def with_parameter(draft: Draft, edit: Edit) -> str:
    """Make the chosen input exact, or if it has an uncertainty, let its value be a parameter."""
    chosen, text = choice(draft), draft.text
    keys = ("inputs", chosen.name)
    if not chosen.is_input:
        return text
    if not chosen.is_uncertain:
        exact = {"action": "choose", "keys": (*keys, "way"), "value": "exact"}
        return edits.edited(text, edit.model_copy(update=exact))
    if chosen.nominal in BudgetForm(tree_of(text)).declared:
        fix = f"Sweep that, and give {chosen.name} the value “= {chosen.nominal}”."
        raise InputError(f"there is a {chosen.nominal} already.", fix)
    follows = Edit(action="text", keys=(*keys, "value"), value=f"= {chosen.nominal}")
    text = edits.edited(text, follows)
    if chosen.unit and not mapping_at(tree_of(text), keys).get("unit"):
        text = with_value(text, (*keys, "unit"), chosen.unit)  # a bare u had the value's unit
    return with_value(text, ("parameters", chosen.nominal), chosen.value)
