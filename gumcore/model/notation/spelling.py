"""Brings the many ways to print a formula down to one, before its grammar is read."""

import re
from typing import NamedTuple

from gumcore.errors import InputError, quoted
from gumcore.model.quantities import decimal_comma, parse_quantity

READING = "§"  # stands for the measured value, where a formula says "of reading"
NAME = r"[^\W\d_⁰¹²³⁴-⁹]+(?:_\w+)?"  # letters with an optional subscript, such as l_0

# The words of data sheets for the measured value, such as "rdg" or "vom Messwert".
_THE_VALUE = (
    r"(?:(?:measured|indicated|applied|nominal|set|output)\s+\w+|reading|rdg|rd|value|indication"
    r"|setting|output|load|length|iv|o\.r|v\.\s?M|rel|relative"
    r"|vom\s+Messwert|de\s+(?:la\s+)?lectur[ae]|da\s+leitura|della\s+lettura)\b\.?"
)
# Patterns and what they become, in this order.
_RESPELLINGS = (
    ("[−–‐‑]", "-"),
    # ±(a ± b) is a + b.
    (r"\+/?-", "±"),
    (r"^\s*±", ""),
    ("±", "+"),
    (r"[|]", ""),  # the variable counts by its size anyway
    ("{", "("),
    ("}", ")"),
    # Every times sign, including an x between two factors.
    (r"[×·∙⋅•✕]|(?<=[\d)\]%\s])[xX](?=\s*[\d(√]|\s+\S|[Ll]\b)", "*"),
    (r"\*\*", "^"),
    (r"(?<=\d)\.(?=10(?:\^\(?-|⁻|-\d))", "*"),  # the French 5.10⁻⁷
    (r"(?<=[\d⁰¹²³⁴-⁹])\.(?=[^\W\deE])", "*"),  # and 10⁻⁶.L
    (r"\b([Ll])\s?\[(\w+)\]", r"\1/\2"),  # L[mm] is L/mm
    (r"(?<=[\d.])\s+[eE](?=[-+]\d)", "e"),  # 1.5 E-6
    # 10-6, 10E-6 and 10^(-6) are all 10^-6.
    (r"(?<![\d.])10\s?(?:\^\s?\(?|E)?(-\d+)(?:(?<=\(-\d)\)|(?<=\(-\d\d)\))?(?![\d.])", r"10^\1"),
    (r"\bparts?\s+per\s+million", "ppm"),
    # 2 parts in 10⁶ of length
    (r"(?:\bparts?\s+)?\bin\s+(10(?:\^\d+|[⁰¹²³⁴-⁹]+))(?:\s+of\s+\w+)?", rf"/\1 {READING}"),
    # 0.02 % of the reading, 0.02 % rdg
    (rf"(?i)(?<=[%‰\w])\s*(?:\bof\s+(?:the\s+)?|\*\s*)?(?<![a-z]){_THE_VALUE}", f" {READING}"),
    (r"\s+of\s+", " * "),
    (r"\s+per\s+", "/"),
    (r"(?<![A-Za-z])(?:sqrt|SQRT)", "√"),
    (r"\^\s*(?:\(\s*1/2\s*\)|1/2|½)|½$", "^0.5"),  # ^(1/2), ^1/2 or ½
)
# What a text may say, but no formula in one variable can hold: its pattern, the cause and the fix.
_BEYOND_A_FORMULA = (
    (  # 0.01 % of range, 0.1 % FS, 2 digits
        r"(?i)(?<![a-z])(?:range|span|full.scale|f\.?s\.?[dr]?|digits?|dgts?|counts?|lsd)(?![a-z])"
        r"|_max\b|%\s*(?-i:PE|FE|EM|RO)\b",
        "depends on the range or the resolution of an instrument",
        'Work that term out, and write it with its unit: "0.02 % + 3 mV".',
    ),
    (
        r"\bk\s*=",
        "states a coverage factor",
        'Give the formula as "expanded", and its "k" beside it.',
    ),
    (  # 20 nm to 28 nm, 20-28 nm
        r"\sto\s|\.\.|^[\d\s.]+(?<!10)[-–]\s*\d",
        "is a range of uncertainties",
        "Give the formula by which it goes from the one to the other.",
    ),
    (
        r"(?i)whichever|not less|at least|minimum|\bmin\.|\b(?:max|min)\s*\(.*,",
        "chooses between formulas",
        'Give each its range: "30 nm for L=1 mm..10 mm; 3e-6 L for L=10 mm..100 mm".',
    ),
)
# The end of a formula that says what its variable is: ", L in mm", "where L is the length in m".
_DEFINITION = re.compile(
    rf"""[\s,;(\[]+(?:(?:where|with|for|mit|avec|con|où)\s+)?(?P<symbol>{NAME})
        # The unit that follows "in", or else a description in words.
        (?:(?:\s*[=:]|\s)[^\d()+*/]*?\b(?:in|en|em)\s+(?P<unit>[^\s()]+?(?:\ [^\s()]{{1,3}})?)
          |(?:\s*[=:]|\s+is)\s+[a-z][a-z ]{{5,}})
        [)\]]?\.?\s*$""",
    re.VERBOSE,
)
# An angle in two or three units, such as 1′ 30″.
_SEXAGESIMAL = re.compile(r"""\d+\s*[°′']\s*[\d.]+\s*(?:''|[′'″"])(?:\s*[\d.]+\s*(?:''|[″"]))?""")
_GAP = re.compile(r"[\s,;(\[]+")  # where a definition could start

_QUADRATURE = re.compile(r"(\bQ\s*[\[(])(.*)")  # Q[ or Q(, and all that follows it
# A comma next to a space or a unit, or before a number with a point, is no decimal comma.
_SEPARATING_COMMA = re.compile(r"(?<!\d),|,(?!\d+(?![\d.]))")
# Nor is one after a number with a point or an exponent.
_COMMA_AFTER_NUMBER = re.compile(r"(\.\d+|[eE][-+]?\d+),")
_NUMBER_WITH_COMMA = re.compile(r"[\d.]*\d(?:,\d[\d.]*)+")  # 0,5 or 1,500 or 1.000,5
_ONE_COMMA = re.compile(r"\d+,\d+")
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")  # 1,500


class Definition(NamedTuple):
    """A formula, and what the words after it say of its variable."""

    formula: str
    symbol: str = ""
    unit: str = ""


def split_definition(text: str) -> Definition:
    """Takes an ending such as ", L in mm" off a formula that has that L."""
    for gap in _GAP.finditer(text):
        formula, match = text[: gap.start()], _DEFINITION.match(text, gap.start())
        if match and _has_symbol(formula, match["symbol"]):
            return Definition(formula, match["symbol"], match["unit"] or "")
    return Definition(text)


def _has_symbol(formula: str, symbol: str) -> bool:
    # No letter may touch it, except an x for "times" before it or a ² after it.
    return bool(re.search(rf"(?<![^\W\dx]){re.escape(symbol)}(?![^\W\d²])", formula))


def plain_formula(text: str) -> str:
    """The formula in the one spelling that `terms` reads."""
    for pattern, cause, fix in _BEYOND_A_FORMULA:
        if re.search(pattern, text):
            raise InputError(f"{quoted(text)} {cause}.", fix)
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    text = with_decimal_points(_with_separators(text))
    return _SEXAGESIMAL.sub(_in_one_unit, text).strip()


def _in_one_unit(angle: re.Match[str]) -> str:
    quantity = parse_quantity(angle[0])
    return f"{float(quantity.number)!r}{quantity.unit.symbol}"


def _with_separators(text: str) -> str:
    """Within Q[ ], a comma that separates terms becomes a semicolon."""

    def separated(match: re.Match[str]) -> str:
        terms = _SEPARATING_COMMA.sub(";", match[2])
        terms = _COMMA_AFTER_NUMBER.sub(r"\1;", terms)
        if ";" not in terms and "," in terms:
            if terms.count(",") > 1 or terms.lstrip().startswith("0,"):
                raise decimal_comma(text)
            terms = terms.replace(",", ";")  # Q needs two terms
        return match[1] + terms

    return _QUADRATURE.sub(separated, text)


def with_decimal_points(text: str) -> str:
    """The text with points for its decimal commas. One that could group thousands is refused."""
    numbers = _NUMBER_WITH_COMMA.findall(text)
    if not all(_ONE_COMMA.fullmatch(number) for number in numbers):
        raise decimal_comma(text)
    doubtful = [number for number in numbers if _LIKE_THOUSANDS.fullmatch(number)]
    # A 0,5 elsewhere shows what the comma of 1,500 is, unless there is a decimal point too.
    is_settled = len(doubtful) < len(numbers) and not re.search(r"\d\.\d", text)
    if doubtful and not is_settled:
        raise decimal_comma(text)
    return re.sub(r"(?<=\d),(?=\d)", ".", text)
