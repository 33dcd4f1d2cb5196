"""New budgets that are not yet saved: from a template, or from another tool's file."""

from dataclasses import dataclass, field
from pathlib import Path

from gumcore.errors import InputError, quoted
from gumcore.importing.conversion import import_file
from gumcore.web import folder

_STARTERS = Path(__file__).with_name("starters")
# Each has a notice that its figures are made up, which stays on every report until it is removed.
TEMPLATES = {
    "Gauge block": _STARTERS / "gauge-block.yaml",
    "Angle block": _STARTERS / "angle-block.yaml",
    "Line scale": _STARTERS / "line-scale.yaml",
    "Micrometer": _STARTERS / "micrometer.yaml",
    "Caliper": _STARTERS / "caliper.yaml",
}
# Where the form has what an import advises in place of a calculation that it cannot take.
_IN_THE_FORM = {
    '"gumcore eval --target-u"': "Planning, under “Evaluate for”,",
    'A "tolerance" of an output': "“Add a tolerance”",
    '"solve" in a budget file': "“Add a fit”",
    '"readings" and "batches" of an input': "Readings and batches, under “Stated as”,",
}


@dataclass(frozen=True)
class NewFile:
    path: str
    text: str
    options: dict[str, str] = field(default_factory=dict)


def from_template(name: str, taken: list[str]) -> NewFile:
    """`taken` has the names of other files that are not yet saved."""
    if name not in TEMPLATES:
        raise InputError(f"there is no template {quoted(name)}.", "Reload the page.")
    template = TEMPLATES[name]
    path = folder.free_name(Path(template.name), taken)
    return NewFile(path.as_posix(), template.read_text("utf-8"))


def from_other_tool(source: Path, taken: list[str]) -> list[NewFile]:
    """A budget for each calculation in the file, with its trials, seed and sweep as options."""
    try:
        imported = import_file(source)
    except InputError as error:
        fix = error.fix
        for in_file, in_form in _IN_THE_FORM.items():
            fix = fix.replace(in_file, in_form)
        raise InputError(error.cause, fix, error.place) from None
    budgets: list[NewFile] = []
    for wanted, budget in zip(imported.paths(source.parent), imported.budgets, strict=True):
        path = folder.free_name(wanted, taken + [earlier.path for earlier in budgets])
        budgets.append(NewFile(path.as_posix(), budget.text, _fields_for(budget.options)))
    return budgets


def _fields_for(arguments: tuple[str, ...]) -> dict[str, str]:
    """What the form's fields hold for these options of the command line, each with its value."""
    flags = [flag.removeprefix("--") for flag in arguments[::2]]
    fields = dict(zip(flags, arguments[1::2], strict=True))
    if sweep := fields.pop("over", None):
        parameter, _, values = sweep.partition("=")
        fields |= {"for": "over", "parameter": parameter, "log": "list", "values": values}
    return fields
