"""The names of units that gumcore knows, and what it says of those that could be misread.

pint knows a thousand more, and takes any symbol with any prefix or a plural s: to it, kNm is a
count of yarn. So a symbol is trusted only if it is listed here, and a word if it is spelt out.
"""

import functools
import math
import re
from fractions import Fraction
from typing import Any, NamedTuple

from gumcore.errors import InputError, quoted, suggestion
from gumcore.model.units import pint_names


class Definition(NamedTuple):
    """A multiple of other units."""

    factor: Fraction
    units: str


BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd", "dB")

_PREFIXES = {
    **{"a": -18, "f": -15, "p": -12, "n": -9, "µ": -6, "u": -6, "m": -3},
    **{"k": 3, "M": 6, "G": 9, "T": 12},
}
_DEGREE = Fraction(math.pi) / 180  # exact, so that 30° and 1800′ are the same float


def _table(definitions: dict[str, str]) -> dict[str, Definition]:
    """A definition for each spelling. The line "h hr": "3600 s" defines both h and hr."""
    table: dict[str, Definition] = {}
    for spellings, meaning in definitions.items():
        factor, _, units = meaning.partition(" ")
        table |= dict.fromkeys(spellings.split(), Definition(Fraction(factor), units))
    return table


# Units that take any of the prefixes.
_WITH_PREFIX = _table(
    {
        **{base: f"1 {base}" for base in ("m", "s", "A", "K", "mol", "cd", "rad")},
        "g": "0.001 kg",
        "sr": "1 rad^2",
        "Hz Bq": "1 1/s",
        "N": "1 kg m/s^2",
        "Pa": "1 N/m^2",
        "J": "1 N m",
        "W VA var": "1 J/s",
        "C": "1 A s",
        "V Vrms": "1 W/A",
        "F": "1 A s/V",
        "Ω ohm Ohm": "1 V/A",
        "S": "1 A/V",
        "Wb": "1 V s",
        "T": "1 Wb/m^2",
        "H": "1 Wb/A",
        "lm": "1 cd sr",
        "lx": "1 lm/m^2",
        "Gy Sv": "1 J/kg",
        "kat": "1 mol/s",
        "L l ℓ": "0.001 m^3",
        "bar": "1e5 Pa",
        "Torr torr": "101325/760 Pa",
        "eV": "1.602176634e-19 J",
        "Wh": "3600 J",
        "Ah": "3600 A s",
        "gon": "0.9 °",
        "deg": "1 °",
        "arcsec": "1 ″",
        "ε strain": "1 m/m",
        # Products that are often written as one word.
        "Nm": "1 N m",
        "Pas": "1 Pa s",
        "As": "1 A s",
        "Vs": "1 V s",
        "Ws": "1 W s",
        "Ns": "1 N s",
    }
)
# Units that take no prefix.
_AS_THEY_ARE = {
    "°": Definition(_DEGREE, "rad"),
    **_table(
        {
            "degree degrees Deg DEG": "1 °",
            "′ ' ’ arcmin arcminute arcminutes": "1/60 °",
            "″ \" ” '' ′′ ’’ arcsecond arcseconds": "1/3600 °",
            "mas": "0.001 ″",
            "rev revs revolution revolutions turn turns cycle cycles": "1 rev",
            "rpm RPM Rpm revolutions_per_minute": "1 rev/min",
            "rps RPS revolutions_per_second": "1 rev/s",
            "% %RH percent": "0.01 1",
            "‰ permille": "0.001 1",
            "ppm PPM": "1e-6 1",
            "ppb": "1e-9 1",
            "sec secs": "1 s",
            "min mins": "60 s",
            "h hr hrs": "3600 s",
            "d": "86400 s",
            "cm": "0.01 m",
            "dm": "0.1 m",
            "µ": "1 µm",
            "Å": "1e-10 m",
            "in": "0.0254 m",
            "µin uin": "1e-6 in",
            "thou": "0.001 in",
            "ft": "12 in",
            "t": "1000 kg",
            "lb lbs": "0.45359237 kg",
            "kgf": "9.80665 N",
            "lbf": "4.4482216152605 N",
            "cN": "0.01 N",
            "daN": "10 N",
            "cNm Ncm": "0.01 N m",
            "dNm": "0.1 N m",
            "Nmm": "0.001 N m",
            "hPa": "100 Pa",
            "bara barg": "1 bar",
            "lpm": "1 L/min",
            "msec": "1 ms",
            "mcg": "1 µg",
            "psi PSI psia psig psid": "1 lbf/in^2",
            "cL cl": "0.01 L",
            "dL dl": "0.1 L",
            "hL hl": "100 L",
            "cgon": "0.01 gon",
            "cGy": "0.01 Gy",
            "PHz": "1e15 Hz",
            "G gauss": "1e-4 T",
            "mG": "1e-7 T",
            "kG": "0.1 T",
            # Conventional columns: water of 1000 kg/m³ under standard gravity.
            "mmH2O mmWC mmWS": "9.80665 Pa",
            "cmH2O": "10 mmH2O",
            "mH2O mWS": "1000 mmH2O",
            "inH2O inWC": "25.4 mmH2O",
            "ftH2O": "12 inH2O",
            "mmHg": "133.322387415 Pa",
            "dBc dBm": "1 dB",
            "mdB": "0.001 dB",
            "delta_degC ΔdegC Δ°C": "1 K",
            "delta_degF ΔdegF Δ°F": "5/9 K",
        }
    ),
}
# Further symbols and short words, whose factors pint supplies.
_CUSTOMARY = re.compile(
    r"""yd|mi|nmi|(?:[mµu]?inch|mile|yard|hour|day|week|year|gram|volt|watt|mole|knot|dyne|slug
    |acre|amp|[kMmµ]?[oO]hm|deg)s?|foot|feet|yr|au|ha|cc|oz|ozt|ozf|gf|kip|ksi|atm|inHg|cmHg|mph
    |kph|[kM]?Da|amu|ct|k?cal|Btu|BTU|erg|hp|dyn|c?P|c?St|[mµ]?Gal|[mµunp]?M|[mµn]?Ci|m?rem|cps
    |bit|byte|degR|degK|slm|slpm""",
    re.VERBOSE,
)
# A word that is spelt out has one meaning: "millimetres", "survey_foot".
_SPELT_OUT = re.compile(r"[a-z]{5,}|\w+_\w{2,}")

# These could well mean something else, so they are refused with this advice.
_REFUSED = {
    "k": 'Write "K" for the kelvin.',
    "mil": 'Write "thou" for 0.001 inch, or "mrad".',
    "mils": 'Write "thou" for 0.001 inch, or "mrad".',
    "Nm": 'Write "N m" for the newton metre, or "nm".',
    "ppt": 'Write "‰", or a power of ten.',
    "mb": 'Write "mbar" or "hPa".',
    "as": 'Write "arcsec" for the second of arc.',
    "C": 'Write "degC" or "°C" for the degree Celsius, or "coulomb".',
    "°c": 'Write "degC" or "°C".',
    "°f": 'Write "degF" or "°F".',
    "°K": 'Write "K".',
    "MM": 'Write "mm".',
    "u": 'Write "µm" or "um" for the micrometre, or "Da" for the atomic mass unit.',
}
# These are read as pint reads them, with a warning that offers this other meaning.
_OTHER_MEANINGS = {
    "Mm": '"mm"',
    "gr": '"g" for the gram',
    "gal": '"imperial_gallon", or "Gal" for 1 cm/s²',
    "ton": '"t" for 1000 kg, or "long_ton"',
    "tons": '"t" for 1000 kg, or "long_ton"',
    "grad": '"deg" for the degree',
    "rads": '"rad" for the radian',
    "pH": "no unit for an acidity",
    "U": '"rpm" for U/min',
}
# The units that are suggested for a misspelt one.
_COMMON = "m mm µm nm K mK degC rad µrad deg arcmin arcsec Pa hPa kPa kg mg s Hz V A ohm ppm"


def is_known(symbol: str) -> bool:
    """Whether it is trusted without asking pint what it makes of it."""
    return bool(_listed(symbol) or _CUSTOMARY.fullmatch(symbol))


def _listed(symbol: str) -> Definition | None:
    if symbol in _REFUSED or symbol in _OTHER_MEANINGS:
        return None
    if definition := _AS_THEY_ARE.get(symbol) or _WITH_PREFIX.get(symbol):
        return definition
    if symbol[:1] in _PREFIXES and (definition := _WITH_PREFIX.get(symbol[1:])):
        power = Fraction(10) ** _PREFIXES[symbol[0]]
        return Definition(power * definition.factor, definition.units)
    return None


def look_up(symbol: str) -> tuple[Definition, str]:
    """What a name stands for, and a warning if it could well stand for something else."""
    if symbol in _REFUSED:
        raise InputError(f"the unit {quoted(symbol)} is ambiguous.", _REFUSED[symbol])
    if definition := _listed(symbol):
        return definition, ""
    name, definition = _by_pint(symbol)
    is_full_name = symbol == name and symbol != "ton"  # there are three tons
    if is_full_name or _CUSTOMARY.fullmatch(symbol) or _SPELT_OUT.fullmatch(symbol):
        return definition, ""
    other = _OTHER_MEANINGS.get(symbol) or _other_reading(symbol) or "an SI unit"
    name = {"gallon": "US_liquid_gallon", "ton": "short_ton"}.get(name, name)
    return definition, (
        f"The unit {quoted(symbol)} is read as {name.replace('_', ' ')}. "
        f"Write {quoted(name)} if you mean that, or else {other}."
    )


def in_other_cases(symbol: str) -> list[str]:
    """The listed units that differ from it only in case, as kN does from kn."""
    first, rest = symbol[0].lower(), symbol[1:]
    cases = (symbol.lower(), symbol.upper(), symbol.capitalize(), first + rest.capitalize())
    return [spelling for spelling in dict.fromkeys(cases) if _listed(spelling)]


def _other_reading(symbol: str) -> str:
    """What else it could mean: a listed unit in another case, or two run together, as in kgK."""
    if len(symbol) < 2:
        return ""
    if readings := in_other_cases(symbol):
        return " or ".join(map(quoted, readings))
    first, last = symbol[:-1], symbol[-1]
    if _listed(first) and last in ("K", "s", "m", "h"):
        return quoted(f"{first} {last}")
    return ""


@functools.cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _by_pint(symbol: str) -> tuple[str, Definition]:
    """pint is asked about one symbol at a time, so that it never evaluates a user's text."""
    spelling = symbol.replace("Torr", "torr").replace("Ohm", "ohm")
    if not pint_names.may_be_known(spelling):
        raise _unknown(symbol)
    import pint

    try:
        name = registry().get_name(spelling)
        unit = registry().Unit(name)
        zero, one = (registry().Quantity(x, unit).to_base_units() for x in (0.0, 1.0))
        powers = [(_PINT_BASES[base], Fraction(p)) for base, p in unit.dimensionality.items()]
    except (pint.PintError, KeyError, ValueError):
        raise _unknown(symbol) from None
    if zero.magnitude != 0 or one.magnitude <= 0:
        raise InputError(
            f"the unit {quoted(symbol)} is not a multiple of an SI unit.",
            "Use dB or dBm for a level. Or give the number without a unit, and write the "
            "conversion in the model.",
        )
    powers.append(("rad", Fraction(dict(one.unit_items()).get("radian", 0))))
    units = " ".join(f"{base}^({power})" for base, power in powers)
    return name, Definition(_exact(one.magnitude), units)


def _unknown(symbol: str) -> InputError:
    near = ""
    if other := _other_reading(symbol):
        near = f"Did you mean {other}? "
    elif len(symbol) > 1:
        near = suggestion(symbol, _COMMON.split())
    fix = near + "Use SI symbols; upper and lower case differ."
    return InputError(f"{quoted(symbol)} is not a known unit.", fix)


_PINT_BASES = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}


def _exact(factor: float) -> Fraction:
    """The short decimal that a factor such as 0.025400000000000002 stands for."""
    short = f"{factor:.12g}"
    return Fraction(short if math.isclose(float(short), factor, rel_tol=1e-15) else factor)
