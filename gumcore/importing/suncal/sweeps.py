"""Suncal's sweeps. What is swept becomes a parameter, for --over or for a table of --each."""

from gumcore.errors import quoted
from gumcore.importing.draft import Draft, is_number
from gumcore.importing.expressions import Names
from gumcore.importing.suncal.fields import Fields

Target = tuple[str, ...]  # (input, "nom"), (input, component, parameter) or ("corr", input, input)


class Sweeps:
    def __init__(self, sweeps: list[Fields], draft: Draft, names: Names) -> None:
        self._draft = draft
        self._names = names
        self._values = {_target(sweep): sweep.items("values") for sweep in sweeps}
        self._parameters: dict[Target, str] = {}

    def parameter(self, target: Target, stated: str, wanted_name: str) -> str | None:
        """The name of a new parameter with the stated value, if a sweep varies this figure."""
        values = self._values.get(target)
        if not values or target in self._parameters or not all(map(is_number, [stated, *values])):
            return None
        name = self._parameters[target] = self._names.new(wanted_name)
        self._draft.parameters[name] = stated
        self._draft.parameter_remarks[name] = "swept"
        return name

    def finish(self) -> None:
        """Says how to run the sweep, once all the figures have been asked for."""
        columns = {name: self._values[target] for target, name in self._parameters.items()}
        if len(columns) == len(self._values) == 1:
            ((name, values),) = columns.items()
            self._draft.options += ["--over", f"{name}={', '.join(values)}"]
            return
        for target, values in self._values.items():
            shown = ", ".join(map(str, values))
            if name := self._parameters.get(target, ""):
                message = f"{quoted(name)} is swept beside others. Give --each a column: {shown}."
            else:
                message = f"the sweep of {quoted(' '.join(target))} over {shown}."
            self._draft.note("left out", message)


def correlation(first: str, second: str) -> Target:
    return ("corr", *sorted((first, second)))


def _target(sweep: Fields) -> Target:
    if sweep.text("var") == "corr":
        return correlation(sweep.text("var1"), sweep.text("var2"))
    if sweep.text("comp") == "nom":
        return (sweep.text("var"), "nom")
    return (sweep.text("var"), sweep.text("comp"), sweep.text("param"))
