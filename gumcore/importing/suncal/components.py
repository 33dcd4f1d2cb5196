"""One of the "uncerts" of an input, as the keys of a component."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

from gumcore.errors import InputError, listed, printable, quoted
from gumcore.importing.draft import Entry, figure, is_number
from gumcore.importing.expressions import PYTHON_FUNCTIONS, Translator, parse
from gumcore.importing.suncal.context import CONSTANTS, Context
from gumcore.importing.suncal.fields import Fields
from gumcore.importing.suncal.units import Measure

_NORMAL = ("normal", "gaussian", "norm")
_BY_HALF_WIDTH = {"uniform": "rectangular", "triangular": "triangular", "arcsine": "arcsine"}
# Suncal keeps these in the file when its user chooses another distribution.
_LEFTOVERS = ("std", "unc", "k", "conf", "a", "d", "v")
_PARTS = {"%": "100", "ppm": "1e6", "ppb": "1e9"}
_RELATIVE = re.compile(r"(%|ppm|ppb)(range)?")  # 1% is of the value, and 1%range(100) of 100
_NOMINAL = "nominal_value"
_LEAST_DOF_OF_T = 2  # Suncal takes fewer as this many


@dataclass(frozen=True)
class Parent:
    """The input on which a component acts."""

    stated: str  # its name in the file
    name: str
    measure: Measure
    nominal: Callable[[], str]  # the name of a parameter with its value


class Component:
    def __init__(self, fields: Fields, parent: Parent, context: Context) -> None:
        self._fields = fields
        self._parent = parent
        self._context = context
        self._name = fields.text("name", "Type B")
        self.entry = Entry(f"component {quoted(self._name)} of input {quoted(parent.name)}")
        self.measure = self._measure()
        self.mean = ""  # in its own unit, for a distribution that does not lie about zero

        self.entry.keys = {"name": printable(self._name), **self.entry.keys}
        try:
            self.entry.keys |= self._spread(fields.text("dist", "normal"))
        except InputError as error:
            if error.place:
                raise
            self._unresolved(f"{error.cause} State its spread here.")
        self.entry.keys |= self.measure.keys | self._dof_keys() | fields.description()
        if self.measure.unit.is_fraction:
            self.entry.keys["relative"] = False
        self._note_leftovers()

    def _measure(self) -> Measure:
        if not self._fields.text("units"):
            return self._parent.measure
        measure = self._context.measure(self._fields, self.entry)
        if self._parent.measure.symbol and not measure.symbol:
            self._unresolved(f"it has no unit, but its input is in {self._parent.measure.symbol}.")
        return measure

    def _spread(self, distribution: str) -> dict[str, str]:
        if distribution in _NORMAL:
            return self._normal()
        if distribution == "t":
            return self._student()
        if distribution in _BY_HALF_WIDTH:
            return {"half_width": self._amount("a"), "distribution": _BY_HALF_WIDTH[distribution]}
        if distribution == "resolution":
            return {"resolution": self._amount("a")}
        if distribution == "curvtrap":
            keys = {"half_width": self._amount("a"), "limit_tolerance": self._amount("d")}
            return keys | {"distribution": "curvilinear"}
        return self._skewed(distribution)

    def _normal(self) -> dict[str, str]:
        if "unc" not in self._fields:
            return {"u": self._amount("std")}
        if "conf" not in self._fields:
            return self._by_coverage_factor()
        if math.isinf(self._dof()):
            return {"expanded": self._amount("unc"), "p": self._probability()}
        # With "p", gumcore would take Student's factor for the degrees of freedom.
        return self._divided(NormalDist().inv_cdf((1 + float(self._probability())) / 2), "normal")

    def _student(self) -> dict[str, str]:
        dof = self._dof()
        if math.isinf(dof):
            return self._normal()
        if "unc" not in self._fields:
            keys = {"u": self._amount("std")}
        elif "conf" not in self._fields:
            keys = self._by_coverage_factor()
        else:
            from scipy.special import stdtrit

            quantile = (1 + float(self._probability())) / 2
            k = float(stdtrit(max(dof, _LEAST_DOF_OF_T), quantile))
            keys = self._divided(k, "t")
        if dof > _LEAST_DOF_OF_T:
            return keys | {"distribution": "t-by-sd"}
        self._unresolved(
            "a t distribution with ν ≤ 2 has no standard deviation. This has Suncal's u, as the "
            "scale. That gives the same GUM result, but Suncal's Monte Carlo is far narrower."
        )
        return keys | {"distribution": "t"}

    def _by_coverage_factor(self) -> dict[str, str]:
        k = self._fields.number("k") if "k" in self._fields else "1"
        if float(k) == 1:
            return {"u": self._amount("unc")}
        return {"expanded": self._amount("unc"), "k": k}

    def _divided(self, k: float, whose: str) -> dict[str, str]:
        self.entry.comments.append(
            f"The divisor is the {whose} factor for p = {self._probability()}."
        )
        expanded = self._expression("unc")
        if not is_number(expanded):
            expanded = f"({expanded})"
        return {"u": self.measure.amount(f"{expanded}/{k:.10g}")}

    def _probability(self) -> str:
        p = self._fields.number("conf")
        if not 0 < float(p) < 1:
            raise InputError(f'"conf" is {p}, which is no probability.', "")
        return p

    def _skewed(self, distribution: str) -> dict[str, str]:
        if distribution == "poisson":
            self.mean = self._fields.number("v")
            return {"value": self.measure.amount(self.mean), "distribution": "poisson"}
        if distribution == "gamma" and "alpha" in self._fields:
            shape, rate = self._fields.number("alpha"), self._fields.number("beta")
            self.mean = f"{shape}/{rate}"
            keys = {"u": self.measure.amount(f"sqrt({shape})/{rate}"), "distribution": "gamma"}
        elif distribution == "expon" and "lambda" in self._fields:
            self.mean = f"1/{self._fields.number('lambda')}"
            keys = {"distribution": "exponential"}
        else:
            raise InputError(f"this form of {quoted(distribution)} has no counterpart here.", "")
        self._unresolved(
            "Suncal adds this distribution's mean to the input in Monte Carlo, but not in the GUM "
            "result. Here the input's value takes it off again, which gives that GUM result."
        )
        return {"value": self.measure.amount(self.mean), **keys}

    def _amount(self, key: str) -> str:
        return self.measure.amount(self._expression(key))

    def _expression(self, key: str) -> str:
        """A parameter of the distribution, in the component's unit."""
        text = self._fields.text(key)
        if not text:
            raise InputError(f"{quoted(key)} is missing.", "")
        target = (self._parent.stated, self._name, key)
        if swept := self._context.sweeps.parameter(target, text, f"{self._parent.name}_{key}"):
            return swept
        if is_number(text):
            return text
        self.entry.comments.append(f"It was stated as {key}: {text}")
        respelt = _RELATIVE.sub(_as_arithmetic, text)
        names = dict(CONSTANTS)
        if _NOMINAL in respelt:
            names[_NOMINAL] = self._nominal()
        return Translator(PYTHON_FUNCTIONS, names).written(parse(respelt))

    def _nominal(self) -> str:
        """The input's value, in the component's unit."""
        ratio = self._parent.measure.size / self.measure.size
        if math.isclose(ratio, 1):
            return self._parent.nominal()
        self._unresolved(
            "it is relative, and in another unit than its input. Here it is that part of the "
            "input's value. Suncal 1.7.1 does not convert the value first, and so has another u."
        )
        return f"({self._parent.nominal()}*{figure(ratio)})"

    def _dof_text(self) -> str:
        """Blank if they are infinite. Suncal takes "degf" before "df"."""
        for key in ("degf", "df"):
            if text := self._fields.text(key):
                self._fields.take("df")
                return "" if text.lower().lstrip("+.") == "inf" else self._fields.number(key)
        return ""

    def _dof(self) -> float:
        return float(self._dof_text() or math.inf)

    def _dof_keys(self) -> dict[str, str]:
        return {"dof": self._dof_text()} if self._dof_text() else {}

    def _note_leftovers(self) -> None:
        if "unresolved" not in self.entry.keys:
            leftovers = [text for text in self._fields.unread() if text.split(":")[0] in _LEFTOVERS]
            if leftovers:
                message = f"{listed(leftovers)}, which Suncal does not use here either."
                self._context.draft.note("left out", message, self.entry)
            for key in _LEFTOVERS:
                self._fields.take(key)
        self._context.note_unread(self._fields, self.entry)

    def _unresolved(self, message: str) -> None:
        self._context.draft.note("unresolved", message, self.entry)


def _as_arithmetic(relative: re.Match[str]) -> str:
    return f"/{_PARTS[relative[1]]}*" + ("" if relative[2] else _NOMINAL)
