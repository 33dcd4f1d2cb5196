"""What the headings and labels of a budget table mean."""

import functools
import re
from dataclasses import dataclass

from gumcore.budget.distributions import find_distribution
from gumcore.errors import InputError
from gumcore.model.units import FROM_SUPERSCRIPTS, NO_UNIT, Unit, parse_unit
from gumcore.tables.headings import parse_heading, parse_title

_UNC = "(unc|uncert|uncertainty|uncertainties)"
_CU = "(cu|uc|uy|ucy|cux|uxc|contribution)"
# Against the heading in lower case, with nothing but its letters and digits and no index i.
_FORMULAS = {
    "fourth": rf"({_CU}|u)4([vνn]|nu|dof)?",
    "square": rf"({_CU}|u)2|variance\w*|squared?(contribution)?|contributionsquared",
    "contribution": rf"{_CU}",
    "u": "ux?",
    "sensitivity": "c|[∂d][fyl][∂d]x",
    "dof": "([vν]|nu)(or[vν]eff)?",
}
_WORDS = {
    "share": r"share|index|percent(age)?(contribution)?|relativecontribution|weight",
    "contribution": rf"({_UNC}|standard{_UNC})?contributions?(to\w+)?|{_UNC}component",
    "sensitivity": r"sens\w*",
    "dof": r"deg\w*freedom\w*|dof|df",
    "divisor": r"div(isor|ider)?|divisionfactor",
    "distribution": r"(prob\w*)?dist(r|ribution)?(type|shape)?|pdf|shape",
    "type": r"(evaluation)?type(ab|ofevaluation)?",
    "u": rf"(valueof|rel|relative)?(standard|std|stand|st){_UNC}(u|ux|ui|uxi)?",
    "spread": rf"variability\w*|(half|semi)(width|range|interval)a?|limits?a?|a|range|bounds?|"
    rf"tolerance|(expanded|exp){_UNC}u?|magnitude",
    "uncertainty": rf"(quoted|stated|input|estimated)?{_UNC}(value)?",
    "estimate": r"(best)?estimate[dsx]?(value)?(xi)?|expect\w+",
    "value": r"values?",
    "unit": r"units?(ofu|ofx|ofmeasure)?",
    "sensitivity_unit": r"units?of(c|ci|sens\w*)",
    "source": rf"({_UNC})?(sources?|components?)(of{_UNC}|name)?|inputs?|name|description|effect|"
    r"(input|influence)?quantit(y|ies)(xi)?|parameter|term|contributor",
    "symbol": "symbol",
    "ignore": r"no|nr|item|comments?|notes?|remarks?|ref(erence)?|group",
}
ROLES = ["source", "symbol", "estimate", "spread", "distribution", "divisor", "u", "sensitivity",
         "contribution", "square", "dof", "fourth", "share", "unit", "ignore"]  # fmt: skip

_TOTALS = {
    "dof": r"(eff\w*|resulting)(deg\w*freedom|dof|df)\w*|([vνn]|nu|dof)eff\w*|degreesoffreedom",
    "U": rf"(total|combined)?(expanded|exp|extended|overall|reported)\w*{_UNC}\w*|expanded",
    "k": r"(coverage|expansion)factork?\w*|k|kfactor|kp",
    "p": r"coverage(probability)?p?|(levelof)?confidence(level)?|p",
    "square": r"sumof(the)?(squares|variances)|(combined|total)variance|uc2",
    "u": rf"(combined|total)(standard|std)?({_UNC})?(u|uc|ucy|uy)?|comb{_UNC}|uc|ucy|uy|rss|"
    rf"rootsum\w*|claimed(u|{_UNC})?|standard{_UNC}ofthe(result|output|measurand)|sum",
}


@dataclass(frozen=True)
class Meaning:
    role: str  # "" if it is not known
    unit: Unit = NO_UNIT
    k: float | None = None
    word: str = ""


def _letters(text: str) -> str:
    return re.sub(r"[^\w∂]|_", "", text.translate(FROM_SUPERSCRIPTS).lower())


@functools.lru_cache(maxsize=4096)
def column_meaning(text: str) -> Meaning:
    text = re.sub(r"(?<![a-z])(u_?[icj])\s*\((?!x|[nµμm]m\))[A-Za-zδΔα_]{1,3}\)", r"\1(y)", text)
    heading = parse_heading(text.replace("(A)", "(a)"))  # a half-width, and not the ampere
    symbol = re.sub(r"[\s_]", "", heading.label)
    if "%" in text and re.fullmatch("(rel(ative)?)?(contribution)?", _letters(text)):
        return Meaning("percent", parse_unit("%"))
    # These differ only in case.
    by_case = {
        "X": "source",
        "Xi": "source",
        "x": "estimate",
        "xi": "estimate",
        "U": "spread",
        "Ui": "spread",
        "k": "divisor",
        "±": "spread",
        "A": "",  # likelier a laboratory than a half-width
    }
    if symbol in by_case:
        return Meaning(
            by_case[symbol], heading.unit, heading.k, "expanded" if "U" in symbol else symbol
        )
    # parse_heading would take the (y) of u(y) for no more than a remark, and /v for a unit.
    whole = re.sub(r"\s*(\[[^]]*\]|/\s*\S+|\([^()]*\))$", "", text) if heading.unit.symbol else text
    for candidate, unit in ((text, NO_UNIT), (whole, heading.unit)):
        formula = re.sub("[ij]", "", _letters(candidate.partition("=")[0])).replace(
            "contrbuton", "contribution"
        )
        for role, pattern in _FORMULAS.items():
            if re.fullmatch(pattern.replace("variance", "varance"), formula):
                return Meaning(role, unit, heading.k, formula)
    without_symbol = _letters(re.sub(r"[(\[].*|,.*", "", heading.label))
    words = re.sub(r"(\s+(\S*[_(]\S*|\w{1,3}))+$", "", heading.label)
    for word in (heading.word, without_symbol, _letters(words)):
        for role, pattern in _WORDS.items():
            if re.fullmatch(pattern, word):
                return Meaning(role, heading.unit, heading.k, word)
    return Meaning("", heading.unit)


@functools.lru_cache(maxsize=4096)
def total_meaning(text: str) -> Meaning:
    """Of a label such as "Expanded uncertainty at k = 2, U95"."""
    heading = parse_title(re.sub(r"^(u_?c²?|[vν]_?eff|U)\s*\((?![nµμm]?m\))\w{1,3}\)", r"\1", text))
    symbol = re.sub(r"[\s_]|\(y\)", "", heading.label)
    if re.fullmatch("(claimed)?U[pe]?", symbol):
        return Meaning("U", heading.unit, heading.k)
    words = [_letters(part) for part in (heading.label, *re.split(r"[,(:=]", heading.label)[:1])]
    for word in filter(None, words):
        for role, pattern in _TOTALS.items():
            if re.fullmatch(pattern, word):
                return Meaning(
                    "U" if role == "u" and (heading.k or 1) != 1 else role,
                    heading.unit,
                    heading.k,
                    word,
                )
    plain = rf"(measurement|stated)?{_UNC}(ofmeasurement)?(at)?(confidence(level)?)?u?"
    is_expanded = (heading.k or 1) != 1 and re.fullmatch(plain, _letters(heading.label))
    return Meaning("U", heading.unit, heading.k) if is_expanded else Meaning("")


def distribution_in(text: str) -> str:
    """gumcore's name for it, or "type A", or nothing."""
    for word in re.findall(r"[^\W\d_]+", text):
        short = {"r": "rectangular", "n": "normal", "t": "", "u": "arcsine"}.get(word.lower(), word)
        try:
            name = find_distribution(short).name
        except InputError:
            continue
        return "type A" if name == "t" else name
    return "type A" if re.search(r"(?i:type\s*a\b)|^A$|^t$", text) else ""
