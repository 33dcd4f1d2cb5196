"""Number formats, by ECMA-376 part 1, 18.8.31: what they do to the meaning of a stored number."""

import functools
import operator
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

from gumcore.errors import InputError
from gumcore.model.units import parse_unit

# The codes of the formats that a workbook names only by their number.
BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00"}
BUILT_IN |= {37: "#,##0", 38: "#,##0", 39: "#,##0.00", 40: "#,##0.00", 48: "##0.0E+0"}

# One piece of a code such as [Red]0.00" µm";-0.00. The name of the group tells its kind.
_TOKEN = re.compile(
    r"""(?P<quoted>"[^"]*"?) | (?P<escaped>\\.)
      | (?P<padding>[_*].)                    # a space as wide as the character, or a fill
      | \[\$(?P<currency>[^\]-]*)[^\]]*\]     # [$µm] or [$€-407]
      | (?P<condition>\[[<>=]+[^\]]*\]) | (?P<colour>\[[^\]]*\])
      | (?P<number>General|[0#?.,]*[0#?][0#?.,]*(?:E[-+][0#?]+)?)
      | (?P<sign>.)""",
    re.VERBOSE | re.IGNORECASE,
)
# A condition such as [<=0.001]. The groups are the comparison and the number.
_CONDITION = re.compile(r"\[([<>=]+)\s*([-+]?\d*\.?\d+(?:E[-+]?\d+)?)\s*\]", re.I)
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARISONS |= {"=": operator.eq, "<>": operator.ne}
# What abbreviates a number, by the power of ten that it stands for. After 1500 shown as 1.5, "m"
# is therefore the metre.
ABBREVIATIONS = {
    3: ("k", "K", "Tsd", "Tsd."),
    6: ("M", "m", "mn", "Mio", "Mio."),
    9: ("G",),
}
_COMMA_BEFORE_POINT = re.compile(r",(?=,*\.)")  # 0,.0 divides by 1000, as 0.0, does
_POWER_OF_TEN = re.compile(r"[×x·*] ?10|[Ee][-+]?\d")  # the start of "×10⁻⁶" or "E-6"


@dataclass(frozen=True)
class NumberFormat:
    unit: str = ""
    power: int = 0  # of ten, by which what is shown exceeds what is stored
    decimals: int | None = None  # none, if it shows as many as fit
    is_scientific: bool = False
    factor: str = ""  # a power of ten that is only written after the number, such as ×10⁻⁶

    def scaled(self, number: float) -> float:
        """Gives the number in the scale in which it is shown: 5 for 0.05 shown as 5 %."""
        return float(f"{number * 10.0**self.power:.15g}") if self.power else number

    def rounded(self, scaled: float) -> Decimal | None:
        """Gives the digits that are shown, or None if the format does not fix them."""
        if self.decimals is None:
            return None
        digits = Decimal(f"{scaled:.15g}")
        exponent = digits.adjusted() if self.is_scientific else 0
        step = Decimal(1).scaleb(exponent - self.decimals)
        return digits.quantize(step, ROUND_HALF_UP, Context(prec=600))


def format_for(code: str, number: float) -> NumberFormat:
    """Gives the format of that section of the code which shows this number.

    Semicolons part the sections. Without conditions, they are for positive, negative and zero.
    """
    sections = _sections(code)
    if any(condition for condition, _ in sections):
        fitting = (shown for condition, shown in sections if _holds(condition, number))
        return next(fitting, None) or NumberFormat()
    if number > 0:
        index = 0
    elif number < 0:
        index = 1
    else:
        index = 2
    chosen = sections[index][1] if index < len(sections) else None
    return chosen or sections[0][1] or NumberFormat()  # a dash for zero keeps the column's unit


def _holds(condition: str, number: float) -> bool:
    match = _CONDITION.fullmatch(condition)
    return not match or bool(_COMPARISONS.get(match[1], operator.eq)(number, float(match[2])))


@functools.lru_cache(maxsize=1024)
def _sections(code: str) -> list[tuple[str, NumberFormat | None]]:
    """Gives the condition and the format of each section. One that shows no digits has None."""
    sections: list[list[tuple[str, str]]] = [[]]
    for token in _TOKEN.finditer(code[:255]):
        if token[0] == ";":
            sections.append([])
        else:
            sections[-1].append((token.lastgroup or "", token[token.lastgroup or 0]))
    return [(dict(tokens).get("condition", ""), _section(tokens)) for tokens in sections[:3]]


def _section(tokens: list[tuple[str, str]]) -> NumberFormat | None:
    positions = [index for index, (kind, _) in enumerate(tokens) if kind == "number"]
    if not positions:
        return None
    pattern = "".join(tokens[index][1] for index in positions).upper()
    before, after = _literal(tokens[: positions[0]]), _literal(tokens[positions[-1] + 1 :])
    mantissa, exponent_mark, _ = pattern.replace("GENERAL", "").partition("E")
    thousands = len(mantissa) - len(mantissa.rstrip(","))
    thousands += len(_COMMA_BEFORE_POINT.findall(mantissa))
    if after in ABBREVIATIONS.get(3 * thousands, ()):  # 1500 shown as 1.5k is still 1500
        return NumberFormat()
    is_fraction = ("sign", "/") in tokens[positions[0] : positions[-1]]
    decimals = len(re.findall("[0#?]", mantissa.partition(".")[2]))
    percents = tokens.count(("sign", "%"))
    return with_unit(
        before,
        after,
        power=2 * percents - 3 * thousands,
        decimals=None if is_fraction or not mantissa else decimals,
        is_scientific=bool(exponent_mark),
    )


def _literal(tokens: list[tuple[str, str]]) -> str:
    """Gives the text that these tokens show as it stands, such as a unit."""
    shown = ""
    for kind, text in tokens:
        if kind == "quoted":
            shown += text.strip('"')
        elif kind == "escaped":
            shown += text[1:]
        elif kind in ("currency", "sign"):
            shown += text
    return shown.strip()


@functools.lru_cache(maxsize=1024)
def with_unit(
    before: str, after: str, power: int, decimals: int | None, is_scientific: bool
) -> NumberFormat:
    """Makes a format whose unit comes from the text that is shown before and after the digits."""
    if _POWER_OF_TEN.match(after):
        return NumberFormat("", power, decimals, is_scientific, after)
    before = before.strip("(+-−± ")
    after = after.strip() if "(" in after else after.strip(") ")
    unit = _known_unit(after) or _known_unit(before)
    if not unit and "%" in before + after:
        unit = "%"
    return NumberFormat(unit, power, decimals, is_scientific)


def _known_unit(text: str) -> str:
    try:
        return parse_unit(text).symbol
    except InputError:
        return ""
