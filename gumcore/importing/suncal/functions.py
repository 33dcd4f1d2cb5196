"""Suncal's functions, as equations and outputs."""

import re
from dataclasses import replace

from gumcore.errors import InputError, quoted
from gumcore.importing.draft import Entry, is_number
from gumcore.importing.expressions import PYTHON_FUNCTIONS, Translator, parse
from gumcore.importing.suncal.context import CONSTANTS, Context
from gumcore.importing.suncal.fields import Fields
from gumcore.importing.suncal.inputs import Input
from gumcore.importing.suncal.units import Measure
from gumcore.model.syntax import Call, Chain, Expression, Literal, Name, Power

# An implicit equation, its unknown, and perhaps a start value: "h**2 + h - x = 0; h~2".
_IMPLICIT = re.compile(r"(?P<left>[^=;]+)=(?P<right>[^=;]+);\s*(?P<name>\w+)\s*(~(?P<start>.+))?")
_CONSTANT = re.compile(r"\[\s*(?P<number>[-+]?[\d.]+([eE][-+]?\d+)?)\s*(?P<unit>[^\[\]]*)\]")
_BRACKETS = re.compile(r"\[[^\[\]]*\]")


def add_functions(functions: list[Fields], inputs: list[Input], context: Context) -> None:
    stated = [_stated_name(function, index) for index, function in enumerate(functions)]
    known = {item.stated: item.name for item in inputs}
    for function, name in zip(functions, stated, strict=True):
        if name in known:
            raise function.error("name", f"repeats {quoted(name)}")
        known[name] = context.names.new(name)
    equations = _Equations(CONSTANTS | known, inputs, context)
    for function, name in zip(functions, stated, strict=True):
        _add_output(function, known[name], equations, context)
        if known[name] != name:
            context.draft.outputs[known[name]].comments.append(f"It was called {name}.")


def _stated_name(function: Fields, index: int) -> str:
    text, name = function.text("expr"), function.text("name", f"f_{index}")
    if implicit := _IMPLICIT.fullmatch(text):
        return implicit["name"]
    return text.partition("=")[0].strip() if "=" in text else name


def _add_output(function: Fields, name: str, equations: "_Equations", context: Context) -> None:
    entry = context.draft.outputs[name] = Entry(f"output {quoted(name)}")
    measure = context.measure(function, entry)
    entry.keys |= measure.keys
    if measure.unit.offset:
        entry.keys["kind"] = "temperature"
    if measure.factor != 1:
        message = f"it is shown in {measure.symbol or 'no unit'}, not in {function.text('units')}."
        context.draft.note("differs", message, entry)
    entry.keys |= function.description()
    try:
        equations.add(name, function.text("expr"), measure, entry)
    except InputError as error:
        entry.comments.append(f"In Suncal: {function.text('expr')}")
        context.draft.note("unresolved", f'{error.cause} Write its equation under "model".', entry)
    if "tolerance" in function:
        tolerance = Fields(function.take("tolerance"), function.spot / "tolerance")
        _add_tolerance(tolerance, measure, entry, context)
    context.note_unread(function, entry)


def _add_tolerance(tolerance: Fields, measure: Measure, entry: Entry, context: Context) -> None:
    if "units" in tolerance:
        measure = context.measure(tolerance, entry)
    limits = {}
    for theirs, ours in (("low", "lower"), ("high", "upper")):
        text = tolerance.text(theirs)
        if text and text.lower().lstrip("+-.") not in ("inf", "infinity"):
            limits[ours] = measure.quantity(tolerance.number(theirs))
    if limits:
        entry.keys["tolerance"] = limits
    if nominal := tolerance.text("nominal"):
        entry.comments.append(f"The nominal value of its tolerance was {nominal}.")
    context.note_unread(tolerance, entry)


class _Equations:
    def __init__(self, names: dict[str, str], inputs: list[Input], context: Context) -> None:
        self._context = context
        self._with_offset = {item.stated for item in inputs if item.measure.unit.offset}
        self._with_dimension = {item.stated for item in inputs if item.measure.unit.dimension}
        # A name with a space is none of the file's.
        in_kelvin = {f"{name} K": f"kelvin({names[name]})" for name in self._with_offset}
        self._translator = Translator(PYTHON_FUNCTIONS, names | in_kelvin, constant=str)

    def add(self, name: str, text: str, measure: Measure, entry: Entry) -> None:
        draft = self._context.draft
        implicit = _IMPLICIT.fullmatch(text)
        if not implicit:
            left, equals, right = text.partition("=")
            if equals and not left.strip().isidentifier():
                raise InputError(f"{quoted(left)} is not a name.", "")
            draft.model.append(f"{name} = {self._translated(right if equals else text)}")
            return
        start = (implicit["start"] or "1").strip()
        if not is_number(start):
            raise InputError(f"the start value {quoted(start)} is not a number.", "")
        equation = f"{self._translated(implicit['left'])} = {self._translated(implicit['right'])}"
        draft.solve.append({"unknowns": {name: measure.quantity(start)}, "equations": equation})
        message = "its equation is implicit. If that has several roots, gumcore may find another."
        draft.note("differs", message, entry)

    def _translated(self, text: str) -> str:
        expression = parse(_BRACKETS.sub(self._constant, text))
        return self._translator.written(self._in_kelvin(expression))

    def _constant(self, brackets: re.Match[str]) -> str:
        constant = _CONSTANT.fullmatch(brackets[0])
        if not constant or not is_number(constant["number"]):
            raise InputError(f"the constant {quoted(brackets[0])} has no figure.", "")
        unit = constant["unit"].strip().removeprefix("*")
        measure = self._context.units.measure(f"1{unit}" if unit.startswith("/") else unit)
        return f"[{measure.quantity(constant['number'])}]"

    def _in_kelvin(self, expression: Expression) -> Expression:
        """Suncal counts a temperature in °C from 0 K in a power, or beside a factor with a unit.

        Times a plain number, it scales the figure in °C, which has no counterpart here.
        """
        match expression:
            case Power(_, base, _):
                return replace(expression, base=self._thermodynamic(base))
            case Chain(_, links):
                is_product = links[0][0] == "*"
                if is_product:
                    self._refuse_scaled_temperatures(expression)
                convert = self._thermodynamic if is_product else self._in_kelvin
                return replace(expression, links=tuple((op, convert(part)) for op, part in links))
            case Call(_, _, arguments):
                return replace(expression, arguments=tuple(map(self._in_kelvin, arguments)))
        return expression

    def _refuse_scaled_temperatures(self, product: Chain) -> None:
        factors = [factor for _, factor in product.links]
        if all(map(self._has_dimension, factors)):
            return
        for factor in factors:
            if factor.text in self._with_offset:
                raise InputError(
                    f"in {quoted(product.text)}, a plain number meets {quoted(factor.text)}, and "
                    "Suncal may scale its figure in degrees. Here, say from which zero it "
                    f"counts, as in kelvin({factor.text}) or ({factor.text} - [0 degC]).",
                    "",
                )

    def _has_dimension(self, factor: Expression) -> bool:
        match factor:
            case Name(text):
                return text in self._with_dimension
            case Literal(_, quantity):
                return bool(quantity.unit.dimension)
            case Power(_, base, _):
                return self._has_dimension(base)
            case Chain(_, links):
                return all(self._has_dimension(part) for _, part in links)
        return False

    def _thermodynamic(self, factor: Expression) -> Expression:
        if isinstance(factor, Name) and factor.text in self._with_offset:
            return Name(f"{factor.text} K")
        return self._in_kelvin(factor)
