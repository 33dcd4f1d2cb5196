"""A configuration of the NIST Uncertainty Machine: lines of key=value, with expressions in R."""

import itertools
import re
from dataclasses import dataclass
from pathlib import Path

from gumcore.errors import InputError, Place, listed, located, quoted
from gumcore.importing import nist_distributions
from gumcore.importing.draft import Draft, Entry, number
from gumcore.importing.expressions import R_FUNCTIONS, Names, Translator, parse
from gumcore.importing.nist_distributions import CONSTANT, NORMAL

_LINE = re.compile(r"(?P<key>\w+)\s*[=;](?P<value>.*)")  # correlationValue has no equals sign
_VARIABLE = re.compile(r"variable\d+")
_ASSIGNMENT = re.compile(r"(?P<name>[\w.]+)\s*(?:<-|=(?!=))(?P<expression>.*)")
# "version" is that of the format, and "outputFile" a path on NIST's server.
_KEYS = ("version", "outputFile", "seed", "nbVar", "nbReal", "symmetrical")
_KEYS_OF_CORRELATION = ("correlation", "copula", "copulaValue", "correlationValue")


@dataclass(frozen=True)
class _Line:
    key: str
    value: str
    place: Place

    @property
    def fields(self) -> list[str]:
        return [field.strip() for field in self.value.rstrip("; ").split(";")]


@dataclass(frozen=True)
class _Variable:
    stated: str  # its name in the file
    name: str
    code: str


def read(text: str, source: Path) -> Draft:
    draft, names = Draft("the NIST Uncertainty Machine", source.stem), Names()
    lines = _lines(text, source, draft)
    settings = _settings(lines, draft)
    variables = [_variable(line, draft, names) for line in lines if _VARIABLE.fullmatch(line.key)]
    _check_variables(variables, settings.get("nbVar"))

    model = _Model(draft, names, {variable.stated: variable.name for variable in variables})
    model.add_outputs([line.value for line in lines if line.key == "expression"])

    if _is_true(settings.get("correlation")):
        _correlate(variables, settings, draft)
    elif "correlationValue" in settings:
        draft.note("left out", 'the coefficients, since "correlation" is not true.')
    if _is_true(settings.get("symmetrical")):
        message = (
            "the file asks for Monte Carlo intervals that are centred on the estimate. gumcore "
            "gives the one with equal tails, and the shortest."
        )
        draft.note("differs", message)
    values = {key: line.value for key, line in settings.items()}
    draft.run_with(values.get("nbReal"), values.get("seed"))
    return draft


def _lines(text: str, source: Path, draft: Draft) -> list[_Line]:
    lines = []
    for count, content in enumerate(map(str.strip, text.split("\n")), 1):
        if match := _LINE.fullmatch(content):
            lines.append(_Line(match["key"], match["value"].strip(), Place(str(source), count)))
        elif content:
            draft.note("unresolved", f"line {count}, {quoted(content)}, is not key=value.")
    return lines


def _settings(lines: list[_Line], draft: Draft) -> dict[str, _Line]:
    """The lines other than variables and expressions."""
    settings: dict[str, _Line] = {}
    for line in lines:
        if line.key in settings:
            raise InputError(f"{quoted(line.key)} is repeated.", "Keep one.", line.place)
        if line.key in _KEYS + _KEYS_OF_CORRELATION:
            settings[line.key] = line
        elif line.key != "expression" and not _VARIABLE.fullmatch(line.key):
            draft.note("unresolved", f"{quoted(f'{line.key}={line.value}')} is not known.")
    return settings


def _is_true(line: _Line | None) -> bool:
    if line and line.value.lower() not in ("true", "false"):
        raise InputError(f"{quoted(line.key)} must be true or false.", "Write one.", line.place)
    return line is not None and line.value.lower() == "true"


def _variable(line: _Line, draft: Draft, names: Names) -> _Variable:
    if len(line.fields) < 2:
        fix = "Write it like x;7;10;0.5: its name, the code of its distribution, and the figures."
        raise InputError(f"{quoted(line.key)} has no distribution.", fix, line.place)
    stated, code, *figures = line.fields
    name = names.new(stated)
    entry = Entry(f"input {quoted(name)}")
    with located(line.place, f"input {quoted(stated)}"):
        nist_distributions.fill(entry, code, figures, draft)
    if name != stated:
        entry.comments.append(f"It was called {stated}.")
    if code == CONSTANT:
        draft.parameters[name] = entry.keys["value"]
        draft.parameter_remarks[name] = " ".join(entry.comments)
    else:
        draft.inputs[name] = entry
    return _Variable(stated, name, code)


def _check_variables(variables: list[_Variable], count: _Line | None) -> None:
    if count and count.value != str(len(variables)):
        cause = f'"nbVar" is {quoted(count.value)}, but the file has {len(variables)} variables.'
        raise InputError(cause, "Check that the file is whole.", count.place)
    stated = sorted(variable.stated for variable in variables)
    for first, second in itertools.pairwise(stated):
        if first == second:
            raise InputError(f"two variables are called {quoted(first)}.", "Rename one.")


class _Model:
    """Turns R's statements, which run in order and may assign a name again, into equations."""

    def __init__(self, draft: Draft, names: Names, inputs: dict[str, str]) -> None:
        self._draft = draft
        self._names = names
        self._known = {"pi": "pi", **inputs}  # at the start of each output's statements
        self._defined: dict[tuple[str, str], str] = {}  # outputs repeat the statements they share

    def add_outputs(self, expressions: list[str]) -> None:
        if not expressions:
            raise InputError('the file has no "expression".', "Save the configuration again.")
        for count, code in enumerate(expressions, 1):
            self._add_output(code, "y" if len(expressions) == 1 else f"y{count}")

    def _add_output(self, code: str, default_name: str) -> None:
        try:
            name = self._result(code, default_name)
            self._draft.outputs[name] = Entry(f"output {quoted(name)}")
        except InputError as error:
            name = self._names.new(default_name)
            entry = self._draft.outputs[name] = Entry(f"output {quoted(name)}")
            entry.comments.append(f"In R: {code}")
            message = f'{error.cause} Write its equation under "model".'
            self._draft.note("unresolved", message, entry)

    def _result(self, code: str, default_name: str) -> str:
        statements = [statement.strip() for statement in code.split(";") if statement.strip()]
        if not statements:
            raise InputError("its expression is blank.", "")
        scope = dict(self._known)
        for statement in statements[:-1]:
            assignment = _ASSIGNMENT.fullmatch(statement)
            if not assignment:
                raise InputError(f"{quoted(statement)} is no assignment.", "")
            stated, expression = assignment.groups()
            scope[stated] = self._define(stated, expression, scope)
        assignment = _ASSIGNMENT.fullmatch(statements[-1])
        stated, expression = assignment.groups() if assignment else (default_name, statements[-1])
        name = self._define(stated, expression, scope)
        if assignment:
            scope[stated] = name
        # Whether a later output would see an input's new value is not documented, so it sees none.
        self._known = {key: known for key, known in self._known.items() if scope[key] == known}
        return name

    def _define(self, stated: str, expression: str, scope: dict[str, str]) -> str:
        right = Translator(R_FUNCTIONS, scope).written(parse(expression))
        if (stated, right) not in self._defined:
            name = self._defined[stated, right] = self._names.new(stated)
            self._draft.model.append(f"{name} = {right}")
        return self._defined[stated, right]


def _correlate(variables: list[_Variable], settings: dict[str, _Line], draft: Draft) -> None:
    pairs = list(itertools.combinations(variables, 2))  # r12, r13, …, r23, …
    line = settings.get("correlationValue")
    if line is None or len(line.fields) != len(pairs):
        cause = f'"correlationValue" must have {len(pairs)} coefficients, one for each pair.'
        place = (line or settings["correlation"]).place
        raise InputError(cause, "Check that the file is whole.", place)
    not_normal: dict[str, None] = {}
    for pair, text in zip(pairs, line.fields, strict=True):
        with located(line.place):
            r = number(text, "a coefficient")
        between = [variable.name for variable in pair]
        if float(r) == 0:
            continue
        if any(variable.code == CONSTANT for variable in pair):
            draft.note("left out", f"r = {r} between {listed(between)}, since one is constant.")
            continue
        draft.correlations.append({"between": between, "r": r})
        not_normal |= {variable.name: None for variable in pair if variable.code != NORMAL}
    _note_copula(settings, list(not_normal), draft)


def _note_copula(settings: dict[str, _Line], not_normal: list[str], draft: Draft) -> None:
    if "copula" in settings and settings["copula"].value != "0":
        dof = settings["copulaValue"].value if "copulaValue" in settings else "?"
        message = (
            f"the file has a Student copula with ν = {dof}, and gumcore only the normal one. The "
            "GUM result is the same, but Monte Carlo has fewer extremes that come together."
        )
        draft.note("unresolved", message)
    if not_normal:
        message = (
            f"the distribution of {listed(not_normal)} is not normal. The Machine puts the "
            "coefficients into its copula as they are, so its draws are less correlated than "
            "stated, while gumcore's reach r. The GUM result is the same, but not Monte Carlo's."
        )
        draft.note("unresolved", message)
