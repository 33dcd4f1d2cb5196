"""Holds a tree against its schema, and words pydantic's findings for a metrologist."""

import re
import typing
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from gumcore.budget.key_advice import advice_on_key
from gumcore.budget.objects import IS_TEXT
from gumcore.budget.schema import FORMAT, TableColumn
from gumcore.budget.tree import Path, Spot
from gumcore.errors import InputError, MissingError, listed, printable, quoted, suggestion

Schema = TypeVar("Schema", bound=BaseModel)

# How an entry of each section is written.
_EXAMPLES: dict[str | int, str] = {
    "inputs": "{value: 5 mm, u: 2 µm} or 5 ± 1 mm. An exact quantity belongs under parameters",
    "components": "{name: drift, u: 2 nm}",
    "from": "{budget: other.yaml, output: y}",
    "pooled": "{s: 13 nm, dof: 24}",
    "outputs": "{unit: nm}",
    "tolerance": "{lower: -2 µm, upper: 2 µm, rule: guard-band} or {mpe: 2 µm, rule: simple}",
    "process": "{value: 0 µm, u: 1 µm}",
    "correlations": "{between: [a, b], r: 0.5}",
    "decisions": "{action: exclude, lab: PTB, reason: …}",
    "participants": '{u: "Q[28 nm, 0.35e-6 L]"} or {budget: file.yaml}',
    "link": "{parent: parent.yaml, r: 0.5}",
    "solve": "{unknowns: {a: 0 nm, b: 0}, equations: y = a + b*x, weights: scatter}",
    "coverage": "{p: 0.95} or {k: 2}",
    "validation": "{digits: 1}",
    "": "{key: value}",
}
# For each of pydantic's findings: what was wanted, and the fix.
_SHAPES = {
    "string_type": ("a single value", "If it is text with a colon or brackets, put it in quotes."),
    "list_type": ("a list", "Write it as [first, second], or as lines that start with a dash."),
    "dict_type": ("a mapping", 'Write each entry as "name: …" on an indented line.'),
    "amounts": ("a single value, or a list of them", "Check its brackets and colons."),
    "batches": (
        "a list of batches",
        "Write them like [[1.2, 1.4], [1.7, 1.6]]. A batch can also be {mean: 1.3, s: 0.1, n: 5}.",
    ),
    "bool_parsing": ("true or false", "Write one of the two."),
    "int_parsing": ("a whole number", "Write one."),
}


def checked(tree: Any, root: Spot, schema: type[Schema]) -> Schema:
    """The tree as an instance of the schema. Of all that is wrong, the first is reported."""
    check_format(tree, root)
    try:
        return schema.model_validate(tree, context=IS_TEXT)
    except ValidationError as error:
        raise refusal(error, root, schema) from None


def refusal(error: ValidationError, root: Spot, schema: type[BaseModel]) -> InputError:
    findings = error.errors(include_url=False)
    # A misspelt key also shows as a missing one, and the misspelling is the better message.
    first = min(findings, key=lambda f: (f["type"] == "missing", _spot(root, f).place.line or 0))
    return InputError(*_wording(first, schema), _spot(root, first).place)


def refusals(error: ValidationError, root: Spot, schema: type[BaseModel]) -> list[InputError]:
    """An error for each of pydantic's findings."""
    errors = []
    for finding in error.errors(include_url=False):
        is_blank = finding["input"] is None and finding["type"] != "extra_forbidden"
        is_missing = is_blank or finding["type"] in ("missing", "too_short")
        kind = MissingError if is_missing else InputError
        errors.append(kind(*_wording(finding, schema), _spot(root, finding).place))
    return errors


def check_format(tree: Any, root: Spot) -> None:
    if not isinstance(tree, dict) or "gumcore" not in tree:
        raise InputError(
            "the file is empty." if tree is None else 'the file has no "gumcore" key.',
            f'Start it with the line "gumcore: {FORMAT}". "gumcore examples" has files to copy.',
            root.place,
        )
    if tree["gumcore"] not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise InputError(
            f'"gumcore" must give the format of the file, and this version reads format {FORMAT}.',
            f'Write "gumcore: {FORMAT}", or upgrade gumcore if a later version wrote the file.',
            (root / "gumcore").place,
        )


def _spot(root: Spot, finding: ErrorDetails) -> Spot:
    return Spot(root.file, root.lines, finding["loc"])


def _wording(finding: ErrorDetails, schema: type[BaseModel]) -> tuple[str, str]:
    """The cause and the fix for one of pydantic's findings."""
    path, kind, context = finding["loc"], finding["type"], finding.get("ctx", {})
    key = str(path[-1])
    if kind == "extra_forbidden":
        fix = advice_on_key(key, _keys_at(schema, path[:-1]), finding["input"] is None)
        return f"{_named(path[:-1])} has the unknown key {quoted(key)}.", fix
    if kind == "missing":
        return f"{_named(path[:-1])} has no {quoted(key)}.", f'Add "{key}: …".'
    if finding["input"] is None:
        return f"{_named(path)} is blank.", "Fill it in, or remove it."
    if kind == "model_type":
        section = next((step for step in reversed(path) if step in _EXAMPLES), "")
        return f"{_named(path)} must be a mapping of keys.", f"Write it like {_EXAMPLES[section]}."
    if kind in _SHAPES:
        return f"{_named(path)} must be {_SHAPES[kind][0]}.", _SHAPES[kind][1]
    if kind in ("too_short", "too_long"):
        if kind == "too_short":
            wanted = f"at least {context['min_length']}"
        else:
            wanted = f"at most {context['max_length']}"
        cause = f"{_named(path)} needs {wanted} and has {context['actual_length']}."
        return cause, "Separate the items with a comma and a space."
    if kind == "literal_error" and key == "type":  # which is often given a distribution
        fix = advice_on_key(key, _keys_at(schema, path[:-1]), is_blank=False)
        return f"{_named(path)} cannot be {quoted(str(finding['input']))}.", fix
    if kind == "literal_error":
        choices = re.findall("'(.*?)'", context["expected"])  # pydantic has "'a' or 'b'"
        given = str(finding["input"])
        fix = suggestion(given, choices) + f"Choose {listed(choices, 'or')}."
        return f"{_named(path)} cannot be {quoted(given)}.", fix
    return f"{_named(path)} is not valid.", printable(finding["msg"].replace("Input", "It")) + "."


def _keys_at(schema: type[BaseModel], path: Path) -> list[str]:
    """The keys of the section that the path leads to."""
    steps = list(path)
    while steps:
        annotation = _fields(schema)[str(steps.pop(0))].annotation
        while not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
            if typing.get_origin(annotation) is typing.Annotated:
                annotation = typing.get_args(annotation)[0]
                continue
            if annotation is str or annotation == list[Any]:  # a list that is checked by hand
                return list(TableColumn.model_fields)
            if typing.get_origin(annotation) in (list, dict):
                steps.pop(0)
                annotation = typing.get_args(annotation)[-1]
            else:
                annotation = typing.get_args(annotation)[0]
        schema = annotation
    return [key for key in _fields(schema) if not key.startswith("$")]


def _fields(schema: type[BaseModel]) -> dict[str, FieldInfo]:
    return {field.alias or name: field for name, field in schema.model_fields.items()}


def _named(path: Path) -> str:
    """A path in words, such as: "u" of input "dt"."""
    path = tuple(step for step in path if step != "")  # which stands for "all names"
    if not path:
        return "the file"
    if len(path) == 2 and path[0] in ("inputs", "outputs", "parameters"):
        return f"{str(path[0])[:-1]} {quoted(str(path[1]))}"
    last = f"item {path[-1] + 1}" if isinstance(path[-1], int) else quoted(path[-1])
    return f"{last} of {_named(path[:-1])}" if path[:-1] else last
