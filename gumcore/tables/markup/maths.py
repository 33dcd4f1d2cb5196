"""The simple LaTeX that cells hold, as plain text. A command that is not known stays as it is."""

import re
import unicodedata

from gumcore.tables.markup.scripts import grouped, subscript, superscript

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_GREEK = {
    spelt: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda')}")
    for name in _GREEK_NAMES.split()
    for spelt, case in ((name, "SMALL"), (name.title(), "CAPITAL"))
} | {"mu": "µ"}
_SIGNS = {
    "pm": "±", "mp": "∓", "times": " × ", "cdot": "·", "div": "/", "infty": "∞", "surd": "√",
    "le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "lt": "<",
    "gt": ">", "approx": " ≈ ", "simeq": " ≈ ", "sim": "~", "neq": " ≠ ", "ll": "≪", "circ": "°",
    "degree": "°", "prime": "′", "partial": "∂", "sum": "Σ", "ell": "l", "dagger": "†", "dag": "†",
    "ddagger": "‡", "ast": "*", "star": "*", "ldots": "…", "dots": "…", "cdots": "…", "vert": "|",
    "lvert": "|", "rvert": "|", "mid": "|", "bar": "|", "permil": "‰", "perthousand": "‰",
    "minus": "−", "endash": "–", "emdash": "—", "less": "<", "greater": ">", "underscore": "_",
    "celsius": "°C", "ohm": "Ω", "micro": "µ", "ss": "ß", "o": "ø", "AA": "Å", "quad": " ",
    "qquad": " ", "newline": " ", "backslash": "\\", "asciitilde": "~", "asciicircum": "^",
    "periodcentered": "·", "quotedbl": '"',
}  # fmt: skip
_SILENT = (
    "left right big Big bigl bigr displaystyle textstyle rm bf it sf tt em bfseries itshape "
    "centering raggedright raggedleft arraybackslash small footnotesize scriptsize normalsize "
    "large Large noindent hfill limits relax strut xspace"
)
_SYMBOLS = _GREEK | _SIGNS | dict.fromkeys(_SILENT.split(), "")
# Commands that only style their argument.
_STYLE = re.compile(
    r"text(rm|bf|it|sf|tt|sc|up|normal)?|math(rm|bf|it|sf|tt|cal|bb|normal)|emph|mbox|bm|"
    r"boldsymbol|operatorname|underline|overline|bar|hat|tilde|vec|ensuremath|makecell|thead|"
    r"shortstack|[lr]lap"
)
# Commands whose argument is not part of the text, such as \phantom{0} and \cite{gum}.
_INVISIBLE = re.compile(r"[hv]?phantom|[hv]space|label|cite|footnote|(row|cell)?color")
_ACCENTS = {'"': "\u0308", "'": "\u0301", "`": "\u0300", "^": "\u0302", "~": "\u0303"}
_ACCENTS |= {"c": "\u0327", "v": "\u030c"}

# The units of the package siunitx.
_UNIT_NAMES = {
    "femto": "f", "pico": "p", "nano": "n", "micro": "µ", "milli": "m", "centi": "c", "deci": "d",
    "hecto": "h", "kilo": "k", "mega": "M", "giga": "G", "tera": "T", "metre": "m", "meter": "m",
    "gram": "g", "kilogram": "kg", "second": "s", "ampere": "A", "kelvin": "K", "mole": "mol",
    "candela": "cd", "hertz": "Hz", "newton": "N", "pascal": "Pa", "joule": "J", "watt": "W",
    "coulomb": "C", "volt": "V", "farad": "F", "ohm": "Ω", "siemens": "S", "tesla": "T",
    "henry": "H", "weber": "Wb", "lumen": "lm", "lux": "lx", "becquerel": "Bq", "gray": "Gy",
    "sievert": "Sv", "radian": "rad", "degree": "°", "arcminute": "′", "arcsecond": "″",
    "degreeCelsius": "°C", "celsius": "°C", "litre": "L", "liter": "L", "minute": "min",
    "hour": "h", "day": "d", "percent": "%", "decibel": "dB", "per": "/", "squared": "²",
    "cubed": "³", "mu": "µ", "Omega": "Ω", "um": "µm", "us": "µs", "uV": "µV", "ug": "µg",
}  # fmt: skip

# \square\milli\metre and \cubic\metre, whose power siunitx writes before the unit.
_SQUARE_METRE = re.compile(r"\\square\s*((?:\\\w+?)??\\met(?:re|er))")
_CUBIC_METRE = re.compile(r"\\cubic\s*((?:\\\w+?)??\\met(?:re|er))")
_UNIT_COMMAND = re.compile(r"\\(?!text|math)([a-zA-Z]+)\s*")  # \kelvin, but not \mathrm
_SPACE_WITHIN_UNIT = re.compile(r" (?=[/²³⁻])")  # those of "m ²" and "m /s"
_TIMES_POWER_OF_TEN = re.compile(r"\s*[·×]\s*(?=10[⁻⁺⁰¹²³⁴-⁹])")  # the dot of 5·10⁻⁶

# A command's name, a backslash with one sign, a run of spaces, or any one character.
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\s+|.", re.DOTALL)


def from_latex(source: str, is_maths: bool = True) -> str:
    """Gives the text that the source would print.

    Outside mathematics, _ and ^ are ordinary characters unless a brace follows them.
    """
    try:
        text = _Reader(source, is_maths).rest()
    except RecursionError:
        return source
    text = _TIMES_POWER_OF_TEN.sub(" × ", text)
    return text.replace("′′", "″")


class _Reader:
    def __init__(self, source: str, is_maths: bool) -> None:
        self._tokens = _TOKEN.findall(source)[::-1]  # the next is the last
        self._is_maths = is_maths

    def rest(self) -> str:
        """Reads up to the brace that closes the group."""
        pieces = []
        while self._tokens and self._peek() != "}":
            pieces.append(self._next())
        self._skip("}")
        return "".join(pieces)

    def _peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def _skip(self, token: str) -> None:
        if self._peek() == token:
            self._tokens.pop()

    def _next(self) -> str:
        token: str = self._tokens.pop()
        if token == "{":
            return self.rest()
        if token in ("_", "^") and (self._is_maths or self._peek() == "{"):
            argument = self._argument()
            return subscript(argument) if token == "_" else superscript(argument)
        if token == "~" and self._is_maths:
            return " "
        if token.startswith("\\") and len(token) > 1:
            return self._command(token[1:])
        return token

    def _argument(self) -> str:
        self._skip(" ")
        return self._next() if self._tokens else ""

    def _source_between(self, opening: str, closing: str) -> str:
        """Takes the next argument as it is written, if it has these brackets."""
        tokens: list[str] = []
        while self._tokens and (tokens or self._peek() == opening):
            tokens.append(self._tokens.pop())
            if tokens.count(opening) == tokens.count(closing):
                break
        return "".join(tokens[1:-1])

    def _command(self, name: str) -> str:
        if name in _ACCENTS and (self._peek() == "{" or not name.isalpha()):
            return self._argument() + _ACCENTS[name]
        if not name.isalpha():
            return _escaped_sign(name)
        if _STYLE.fullmatch(name):
            self._source_between("[", "]")
            return self._argument()
        if _INVISIBLE.fullmatch(name):
            self._source_between("[", "]")
            self._argument()
            return ""
        return self._construction(name) or self._symbol(name)

    def _construction(self, name: str) -> str:
        """Reads a root, a fraction or the like. It gives "" for any other command."""
        match name:
            case "sqrt" if self._peek() != "[":
                return "√" + grouped(self._argument())
            case "frac" | "dfrac" | "tfrac" | "nicefrac" | "sfrac":
                return f"{grouped(self._argument())}/{grouped(self._argument())}"
            case "textsuperscript" | "tnote":
                return superscript(self._argument())
            case "textsubscript":
                return subscript(self._argument())
            case "textcolor" | "parbox":
                self._argument()
                return self._argument() or " "
            case "num" | "tablenum" | "si" | "unit" | "SI" | "qty" | "ang":
                return self._quantity(name)
        return ""

    def _quantity(self, name: str) -> str:
        """Reads a command of siunitx, such as \\SI{5}{\\nano\\metre} or \\ang{30;0;1.2}."""
        self._source_between("[", "]")
        number = "" if name in ("si", "unit") else self._argument().replace("+-", "±")
        if name == "ang":
            parts = zip(number.split(";"), "°′″", strict=False)
            return " ".join(part + sign for part, sign in parts if part)
        unit = "" if name.endswith("num") else _unit(self._source_between("{", "}"))
        return f"{number} {unit}".strip() or " "

    def _symbol(self, name: str) -> str:
        # \textmu, \upmu and \varphi are other shapes of \mu and \phi.
        symbol = _SYMBOLS.get(name, _SYMBOLS.get(re.sub("^(text|up|var)", "", name)))
        if symbol is None:
            argument = self._source_between("{", "}")
            return f"\\{name}{{{argument}}}" if argument else f"\\{name}"
        # The space only ends the name, unless a sign follows it, as in "\alpha = 2".
        following = self._tokens[-2] if len(self._tokens) > 1 else ""
        if following.isalnum() or following.startswith("\\"):
            self._skip(" ")
        return symbol


def _escaped_sign(sign: str) -> str:
    """Gives what a sign prints after a backslash: a space, nothing, or the sign itself."""
    if sign in ",;: \\":
        return " "
    if sign in "!-/":
        return ""
    return sign


def _unit(source: str) -> str:
    r"""Gives the symbol of a unit of siunitx: "µm/K" for \micro\metre\per\kelvin."""
    source = _SQUARE_METRE.sub(r"\1\\squared", source)
    source = _CUBIC_METRE.sub(r"\1\\cubed", source)
    names = list(_UNIT_NAMES)
    prefixes = {*names[: names.index("metre")], "per", "mu"}

    def spelt(command: re.Match[str]) -> str:
        space = "" if command[1] in prefixes else " "  # or \metre\kelvin would be a millikelvin
        return _UNIT_NAMES.get(command[1], command[1]) + space

    text = from_latex(_UNIT_COMMAND.sub(spelt, source))
    text = _SPACE_WITHIN_UNIT.sub("", text.replace(".", " ")).strip()
    return f"1{text}" if text.startswith("/") else text
