"""The shape of a budget file, format 1."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
)
from pydantic_core import PydanticCustomError

from gumcore.budget.distributions import DISTRIBUTIONS
from gumcore.identity import Identity
from gumcore.model.notation.plus_minus import has_uncertainty
from gumcore.model.temperatures import StatedKind

FORMAT = 1
DEFAULT_PROBABILITY = 0.9545  # that of k = 2 for a normal distribution

Text = Annotated[str, WithJsonSchema({"type": ["string", "number"]})]
Amount = Text  # a number, a number with its unit, or "=" and a formula
_MAY_BE_EMPTY = {
    "laboratory",
    "author",
    "date",
    "number",
    "correlations",
    "title",
    "description",
    "group",
    "dof",
    "outputs",
    "parameters",
}
_KIND = "For a quantity in K, °C or °F: whether it is a temperature or a difference of two."


def _is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def _one_or_each(value: Any) -> Any:
    if not (isinstance(value, str) or _is_list_of(str, value)):
        raise PydanticCustomError("amounts", "amounts")
    return value


def _data(least: int, most: int | None = None) -> Any:
    """A list of amounts, or one such list for each element of an array."""
    one = Annotated[list[Amount], Field(min_length=least, max_length=most)]
    adapter: TypeAdapter[list[str]] = TypeAdapter(one, config=ConfigDict(defer_build=True))

    def check(value: Any) -> Any:
        for row in value if _is_list_of(list, value) else [value]:
            adapter.validate_python(row)
        return value

    return PlainValidator(check, json_schema_input_type=one | list[one])


# Checked by hand, because pydantic reports a failed union once for each of its branches.
Amounts = Annotated[
    str | list[str], PlainValidator(_one_or_each, json_schema_input_type=Amount | list[Amount])
]
Limits = Annotated[list[Any], _data(2, 2)]
Readings = Annotated[list[Any], _data(2)]


def one_or_more(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Names = Annotated[
    list[Text], BeforeValidator(one_or_more, json_schema_input_type=Text | list[Text])
]


def key(description: str, **more: Any) -> Any:
    return Field(None, description=description, **more)


class Section(BaseModel):
    # Only a whole file is ever validated, so its sections need no validators of their own.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_blanks(cls, value: Any, info: ValidationInfo) -> Any:
        """A key that was left blank must not fall back on its default."""
        if value is None and info.field_name not in _MAY_BE_EMPTY:
            raise PydanticCustomError("blank", "blank")
        return value


class From(Section):
    """The output of another budget."""

    budget: str = Field(description="Its file, by the path from the folder of this one.")
    output: str | None = key("The name of the output, if it has several.")
    set: dict[str, Amounts] | None = key("Values for its parameters.")


class BestDevice(Section):
    """The spread that the best existing device would have, which a CMC takes."""

    u: Amounts | None = key("Its standard uncertainty; 0 leaves the effect out.")
    expanded: Amounts | None = key("An expanded uncertainty.")
    k: Amounts | None = key("The coverage factor of that, if it differs.")
    half_width: Amounts | None = key("Half the distance between its limits.")
    resolution: Amounts | None = key("The step of its display.")
    distribution: str | None = key("If it differs.")
    dof: Amounts | None = key("If they differ.")


class Effect(Section):
    """What is known about a quantity, or about one effect on it."""

    description: Text | None = key("What it is, in words.")
    group: Text | None = key("Rows with the same group get a subtotal.")
    aliases: Names | None = key("What participants' tables call it, for an audit.")
    value: Amounts | None = key('The estimate, such as "50.000623 mm".')
    unit: Text | None = key("The unit of this entry's bare numbers.")
    kind: StatedKind | None = key(_KIND)
    u: Amounts | None = key("The standard uncertainty; for a t distribution, its scale.")
    expanded: Amounts | None = key("An expanded uncertainty, with k or p.")
    k: Amounts | None = key("The coverage factor of the expanded uncertainty.")
    p: Amounts | None = key("The coverage probability of the expanded uncertainty.")
    half_width: Amounts | None = key("Half the distance between the limits.")
    limits: Limits | None = key("The lower and the upper limit.")
    resolution: Amounts | None = key("The step of a display; half of it is the half-width.")
    readings: Readings | None = key("Repeated readings, for a Type A evaluation.")
    series: Text | None = key("Readings with the same series were taken together.")
    origin: From | None = key("Take it from the output of another budget.", alias="from")
    type: Literal["A", "B"] | None = key("The type of its evaluation, for the report.")
    distribution: str | None = key("The default is normal.", examples=list(DISTRIBUTIONS))
    beta: Amounts | None = key("Trapezoidal: the width of the top over that of the base.")
    limit_tolerance: Amounts | None = key("Curvilinear: how far each limit may be off.")
    dof: Amounts | None = key("Degrees of freedom; the default is infinite.")
    reliability: Amounts | None = key("The relative uncertainty of u, which gives the dof.")
    relative: bool | None = key("Whether the spread is a fraction of the value.")
    best_device: BestDevice | None = key("Marks an effect of the device under test.")


class Component(Effect):
    """One of several independent effects on an input, and a row of the budget."""

    name: Text


class Input(Effect):
    """An input quantity of the model."""

    size: int | None = key("Makes it an array of this many independent inputs.", ge=1)
    components: list[Component] | None = key("Independent effects on it.", min_length=1)


class Output(Section):
    """A result to report."""

    unit: Text | None = key("The unit in which it is reported.")
    kind: StatedKind | None = key(_KIND)
    description: Text | None = key("What it is, in words.")


class Correlation(Section):
    """The correlation coefficient of each pair among some inputs."""

    between: list[str] = Field(description="Inputs or components, or the name of one array.")
    r: Amount


class Coverage(Section):
    """Either the coverage probability or the coverage factor."""

    p: Amount | None = key("The coverage probability; the default is 0.9545.")
    k: Amount | None = key("A fixed coverage factor.")


class Validation(Section):
    """How Monte Carlo judges the GUM result (JCGM 101 clause 8)."""

    digits: int = Field(2, ge=1, le=4, description="Digits of u that are meaningful.")
    interval: Literal["symmetric", "shortest"] = Field(
        "symmetric", description="The Monte Carlo interval to compare with."
    )


class Claimed(Section):
    """The figures that a laboratory states, which `gumcore audit` checks."""

    output: str | None = key("The output to which they belong, if there are several.")
    u: Amount | None = key("The combined standard uncertainty.")
    dof: Amount | None = key("The effective degrees of freedom.")
    k: Amount | None = key("The coverage factor.")
    U: Amount | None = key("The expanded uncertainty.")


class Service(Section):
    """What goes with a CMC that is made from this budget."""

    service: Text | None = key("Its number in the KCDB, such as 2.2.1.")
    quantity: Text | None = key("What is measured.")
    instrument: Text | None = key("What is calibrated.")
    method: Text | None = key("How it is measured.")
    conditions: dict[str, Text] | None = key("Under which the claim holds, such as the material.")
    comments: Text | None = key("For the entry.")


class ReportBlock(Section):
    """What heads the reports that are made from this file."""

    laboratory: Text | None = key("Which issues the report.")
    author: Text | None = key("Who has prepared it.")
    date: Text | None = key("It is printed as it is written here.")
    number: Text | None = key("The laboratory's own for the report.")
    logo: str | None = key("A PNG or JPEG file, by the path from the folder of this one.")
    notice: Text | None = key("A caution that stands under the title.")
    decimal_comma: bool = Field(False, description="Whether figures have a decimal comma.")

    def identity(self, file: str) -> Identity:
        """With the path of the logo taken from that of the file."""
        given = self.model_dump(exclude_none=True)
        if self.logo:
            given["logo"] = str(Path(file).parent.absolute() / self.logo.replace("\\", "/"))
        return Identity(**given)


def _names_to_mapping(value: Any) -> Any:
    names = one_or_more(value)
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return dict.fromkeys(names)
    return value


def _text_to_keys(value: Any) -> Any:
    return {"value": value} if isinstance(value, str) and has_uncertainty(value) else value


_Input = Annotated[Input, BeforeValidator(_text_to_keys, json_schema_input_type=Input | str)]
_Outputs = dict[str, Output | None] | None


class BudgetFile(Section):
    """A gumcore uncertainty budget."""

    model_config = ConfigDict(title="gumcore budget")

    gumcore: Annotated[str, WithJsonSchema({"const": FORMAT})] = Field(description="The format.")
    schema_: str | None = key("For editors; gumcore ignores it.", alias="$schema")
    title: Text | None = key("The heading of reports.")
    description: Text | None = key("What is measured and how, and the source of the figures.")
    model: Annotated[
        list[str], BeforeValidator(one_or_more, json_schema_input_type=str | list[str])
    ] = Field(min_length=1, description='Equations such as "y = a + b", in any order.')
    outputs: Annotated[
        _Outputs,
        BeforeValidator(_names_to_mapping, json_schema_input_type=_Outputs | list[str] | str),
    ] = key("The results to report; the default is those that no equation uses.")
    parameters: dict[str, Amounts] | None = key("Exact quantities, which --set overrides.")
    inputs: dict[str, _Input] = Field(min_length=1, description="The uncertain quantities.")
    correlations: list[Correlation] | None = key("Correlations between inputs.")
    order: int = Field(1, ge=1, le=2, description="The order of the stated GUM result.")
    coverage: Coverage = Coverage.model_construct()
    claimed: Claimed | None = key("What the laboratory states.")
    cmc: Service | None = key("For a claim that is made from it.")
    report: ReportBlock = ReportBlock.model_construct()
    validation: Validation = Validation.model_construct()
