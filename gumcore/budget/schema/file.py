"""A whole budget file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    model_serializer,
    model_validator,
)

from gumcore.budget.objects import IS_TEXT, tree_of
from gumcore.budget.schema.basics import Amount, Amounts, Names, Section, Text, key, one_or_more
from gumcore.budget.schema.inputs import Input
from gumcore.budget.schema.outputs import Output
from gumcore.budget.schema.reporting import CertificateBlock, ReportBlock, Service
from gumcore.budget.schema.solve import Solve
from gumcore.model.notation.plus_minus import has_uncertainty

FORMAT = 1
DEFAULT_PROBABILITY = 0.9545  # that of k = 2 for a normal distribution


class Correlation(Section):
    """The correlation coefficient of each pair among some inputs."""

    between: list[str] = Field(description="Inputs or components, or the name of one array.")
    r: Amount | None = key("One coefficient for all their pairs.")
    matrix: list[list[Amount]] | None = key("Their correlation matrix, by rows.", min_length=2)
    covariance: list[list[Amount]] | None = key("Their covariance matrix, by rows.", min_length=2)
    units: Names | None = key("For a covariance: the unit of each input in it, or one for all.")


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


def _names_to_mapping(value: Any) -> Any:
    names = one_or_more(value)
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return dict.fromkeys(names)
    return value


def _text_to_keys(value: Any) -> Any:
    return {"value": value} if isinstance(value, str) and has_uncertainty(value) else value


def _one_entry_or_more(value: Any) -> Any:
    return [value] if isinstance(value, dict) else value


_Input = Annotated[Input, BeforeValidator(_text_to_keys, json_schema_input_type=Input | str)]
_Outputs = dict[str, Output | None] | None


class BudgetFile(Section):
    """A gumcore uncertainty budget."""

    model_config = ConfigDict(
        title="gumcore budget",
        json_schema_extra={"anyOf": [{"required": ["model", "inputs"]}, {"required": ["solve"]}]},
    )

    gumcore: Annotated[str, WithJsonSchema({"const": FORMAT})] = Field(description="The format.")
    schema_: str | None = key("For editors; gumcore ignores it.", alias="$schema")
    title: Text | None = key("The heading of reports.")
    description: Text | None = key("What is measured and how, and the source of the figures.")
    model: Annotated[
        list[str], BeforeValidator(one_or_more, json_schema_input_type=str | list[str])
    ] = Field([], min_length=1, description='Equations such as "y = a + b", in any order.')
    outputs: Annotated[
        _Outputs,
        BeforeValidator(_names_to_mapping, json_schema_input_type=_Outputs | list[str] | str),
    ] = key("The results to report; the default is those that no equation uses.")
    parameters: dict[str, Amounts] | None = key("Exact quantities, which --set overrides.")
    inputs: dict[str, _Input] = Field({}, min_length=1, description="The uncertain quantities.")
    solve: Annotated[
        list[Solve], BeforeValidator(_one_entry_or_more, json_schema_input_type=Solve | list[Solve])
    ] = Field([], description="Implicit equations, least-squares fits and designs.")
    correlations: list[Correlation] | None = key("Correlations between inputs.")
    order: int = Field(1, ge=1, le=2, description="The order of the stated GUM result.")
    coverage: Coverage = Coverage.model_construct()
    claimed: Claimed | None = key("What the laboratory states.")
    cmc: Service | None = key("For a claim that is made from it.")
    report: ReportBlock = ReportBlock.model_construct()
    certificate: CertificateBlock | None = key("For a calibration certificate of its results.")
    validation: Validation = Validation.model_construct()

    # What the reading of its tables has brought up.
    _table_warnings: tuple[str, ...] = ()
    _table_notes: tuple[str, ...] = ()
    _folder: Path = Path()  # at which the paths of other files start

    @staticmethod
    def read(path: str | os.PathLike[str]) -> "BudgetFile":
        """What a budget file states, without its comments."""
        from gumcore.budget import editing

        return editing.read(Path(path))

    def changed(self, **changes: Any) -> "BudgetFile":
        """A checked copy with these keys. A mapping is merged in, and None removes a key."""
        from gumcore.budget import editing

        return editing.changed(self, changes)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Check it, and write it as YAML or JSON. Paths in it still lead to the same files."""
        from gumcore.budget import editing

        editing.save(self, Path(path), overwrite)

    @model_validator(mode="before")
    @classmethod
    def _from_objects(cls, keys: Any, info: ValidationInfo) -> Any:
        """Unlike a file, a caller in Python need not state the format."""
        if info.context == IS_TEXT or not isinstance(keys, Mapping):
            return keys
        return tree_of({"gumcore": FORMAT, **keys})

    @model_serializer
    def _as_in_a_file(self) -> Any:
        return tree_of(self)

    @model_validator(mode="after")
    def _require_model_and_inputs(self) -> Self:
        """Only a file that solves for its results can do without them."""
        for name in ("model", "inputs"):
            if not (getattr(self, name) or self.solve):
                raise ValidationError.from_exception_data(
                    "BudgetFile", [{"type": "missing", "loc": (name,), "input": {}}]
                )
        return self
