"""The shape of a budget file, format 1."""

from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
)
from pydantic_core import PydanticCustomError

from gumcore.budget.distributions import DISTRIBUTIONS

FORMAT = 1

Text = Annotated[str, WithJsonSchema({"type": ["string", "number"]})]
Amount = Text  # a number, a number with its unit, or "=" and a formula
_MAY_BE_EMPTY = {"title", "description", "group", "dof", "outputs", "parameters"}


def _key(description: str, **more: Any) -> Any:
    return Field(None, description=description, **more)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_blanks(cls, value: Any, info: ValidationInfo) -> Any:
        """A key that was left blank must not fall back on its default."""
        if value is None and info.field_name not in _MAY_BE_EMPTY:
            raise PydanticCustomError("blank", "blank")
        return value


class Effect(Section):
    """What is known about a quantity, or about one effect on it."""

    description: Text | None = _key("What it is, in words.")
    group: Text | None = _key("Rows with the same group get a subtotal.")
    value: Amount | None = _key('The estimate, such as "50.000623 mm".')
    unit: Text | None = _key("The unit of this entry's bare numbers.")
    u: Amount | None = _key("The standard uncertainty; for a t distribution, its scale.")
    expanded: Amount | None = _key("An expanded uncertainty, with k or p.")
    k: Amount | None = _key("The coverage factor of the expanded uncertainty.")
    p: Amount | None = _key("The coverage probability of the expanded uncertainty.")
    half_width: Amount | None = _key("Half the distance between the limits.")
    limits: list[Amount] | None = _key("The lower and upper limit.", min_length=2, max_length=2)
    resolution: Amount | None = _key("The step of a display; half of it is the half-width.")
    readings: list[Amount] | None = _key(
        "Repeated readings, for a Type A evaluation.", min_length=2
    )
    distribution: str | None = _key("The default is normal.", examples=list(DISTRIBUTIONS))
    beta: Amount | None = _key("Trapezoidal: the width of the top over that of the base.")
    limit_tolerance: Amount | None = _key("Curvilinear: how far each limit may be off.")
    dof: Amount | None = _key("Degrees of freedom; the default is infinite.")
    reliability: Amount | None = _key("The relative uncertainty of u, which gives the dof.")
    relative: bool | None = _key("Whether the spread is a fraction of the value.")


class Component(Effect):
    """One of several independent effects on an input, and a row of the budget."""

    name: Text


class Input(Effect):
    """An input quantity of the model."""

    components: list[Component] | None = _key("Independent effects on it.", min_length=1)


class Output(Section):
    """A result to report."""

    unit: Text | None = _key("The unit in which it is reported.")
    description: Text | None = _key("What it is, in words.")


class Coverage(Section):
    """Either the coverage probability or the coverage factor."""

    p: Amount | None = _key("The coverage probability; the default is 0.9545.")
    k: Amount | None = _key("A fixed coverage factor.")


class Validation(Section):
    """How Monte Carlo judges the GUM result (JCGM 101 clause 8)."""

    digits: int = Field(2, ge=1, le=4, description="Digits of u that are meaningful.")
    interval: Literal["symmetric", "shortest"] = Field(
        "symmetric", description="The Monte Carlo interval to compare with."
    )


def _one_or_more(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _names_to_mapping(value: Any) -> Any:
    names = _one_or_more(value)
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return dict.fromkeys(names)
    return value


_Outputs = dict[str, Output | None] | None


class BudgetFile(Section):
    """A gumcore uncertainty budget."""

    model_config = ConfigDict(title="gumcore budget")

    gumcore: Annotated[str, WithJsonSchema({"const": FORMAT})] = Field(description="The format.")
    title: Text | None = _key("The heading of reports.")
    description: Text | None = _key("What is measured and how, and the source of the figures.")
    model: Annotated[
        list[str], BeforeValidator(_one_or_more, json_schema_input_type=str | list[str])
    ] = Field(min_length=1, description='Equations such as "y = a + b", in any order.')
    outputs: Annotated[
        _Outputs,
        BeforeValidator(_names_to_mapping, json_schema_input_type=_Outputs | list[str] | str),
    ] = _key("The results to report; the default is those that no equation uses.")
    parameters: dict[str, Amount] | None = _key("Exact quantities, which --set overrides.")
    inputs: dict[str, Input] = Field(min_length=1, description="The uncertain quantities.")
    coverage: Coverage = Coverage.model_construct()
    validation: Validation = Validation.model_construct()


def schema() -> dict[str, Any]:
    """The JSON Schema of a budget file, for editors."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | BudgetFile.model_json_schema()
