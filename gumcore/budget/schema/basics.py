"""What all sections of a file are made of."""

import re
from collections.abc import Iterator
from types import UnionType
from typing import TYPE_CHECKING, Annotated, Any, Literal, cast

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
)
from pydantic_core import PydanticCustomError

from gumcore.budget.objects import ROOT, tree_of
from gumcore.errors import InputError

if TYPE_CHECKING:  # which cannot follow type()
    from pydantic._internal._model_construction import ModelMetaclass as _ModelType
else:
    _ModelType = type(BaseModel)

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
KIND = "For a quantity in K, °C or °F: whether it is a temperature or a difference of two."


def is_list_of(kind: type | UnionType, value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def one_or_more(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Names = Annotated[
    list[Text], BeforeValidator(one_or_more, json_schema_input_type=Text | list[Text])
]


def key(description: str, **more: Any) -> Any:
    return Field(None, description=description, **more)


class _FromObjects(_ModelType):
    """Makes a call such as `Input(u=0.1)` take Python's objects, and give the messages of a file.

    An `__init__` would not do, since pydantic would call that for each section of a file too.
    Type checkers also stop holding the arguments against the fields, which are texts.
    """

    def __call__(cls, /, **keys: Any) -> Any:
        from gumcore.budget.checking import refusal  # which imports the schema

        if "from_" in keys:  # "from" is a keyword of Python
            keys["from"] = keys.pop("from_")
        tree = tree_of(keys)
        try:
            return super().__call__(**tree)
        except ValidationError as error:
            fault = refusal(error, ROOT, cast(type[BaseModel], cls))
            # A section that stands alone has no place in a budget yet.
            cause = re.sub("^the file", "it", fault.cause)
            raise InputError(f"{cls.__name__}: {cause}", fault.fix) from None


class Section(BaseModel, metaclass=_FromObjects):
    # A command validates only a whole file, so a section's own validator is built on demand.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    def __repr_args__(self) -> Iterator[tuple[str, Any]]:
        """Only the keys that are stated."""
        return ((name, value) for name, value in self if name in self.model_fields_set)

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_blanks(cls, value: Any, info: ValidationInfo) -> Any:
        """A key that was left blank must not fall back on its default."""
        if value is None and info.field_name not in _MAY_BE_EMPTY:
            raise PydanticCustomError("blank", "blank")
        return value


class TableColumn(Section):
    """A list of numbers that stands in a column of a table."""

    file: str = Field(description="The table's file, by the path from the folder of this one.")
    column: Text = Field(description="The heading of the column, with its unit or without.")
    sheet: Text | None = key("The sheet, if several of a workbook have that heading.")
    unit: Text | None = key("The unit of the numbers, if the table does not state it.")
    decimal: Literal["point", "comma"] | None = key("The decimal mark, if 1,234 leaves it open.")
    by: Text | None = key("For batches: the heading of the column that names each row's batch.")


def names_a_column(value: Any) -> bool:
    return isinstance(value, dict) and ("file" in value or "column" in value)


def _one_or_each(value: Any) -> Any:
    if names_a_column(value):
        return TableColumn.model_validate(value)
    if not (isinstance(value, str) or is_list_of(str, value)):
        raise PydanticCustomError("amounts", "amounts")
    return value


# Checked by hand, because pydantic reports a failed union once for each of its branches.
# A TableColumn is replaced by its list before anything else sees it: see budget/columns.py.
Amounts = Annotated[
    str | list[str],
    PlainValidator(_one_or_each, json_schema_input_type=Amount | list[Amount] | TableColumn),
]
