"""The distributions of the NIST Uncertainty Machine, by their codes, as the keys of an input."""

import re
from dataclasses import dataclass
from typing import Any

from gumcore.errors import InputError, quoted
from gumcore.importing.draft import Draft, Entry, figure, number

NORMAL, CONSTANT = "7", "20"
_TRUNCATED, _SCALED_T, _SAMPLES, _ASYMMETRIC = "8", "12", "24", "26"


@dataclass(frozen=True)
class _Code:
    distribution: str
    parameters: str  # their names, in the file's order
    keys: dict[str, str | list[str]]  # in which those names stand for the figures


def _by_moments(distribution: str) -> _Code:
    return _Code(distribution, "mean sd", {"value": "mean", "u": "sd"})


def _by_limits(distribution: str) -> _Code:
    return _Code(distribution, "left right", {"limits": ["left", "right"]})


_CODES = {
    "0": _Code("normal", "p", {"value": "p", "u": "= sqrt(p*(1 - p))"}),
    "1": _Code(
        "beta",
        "mean sd",
        {
            "alpha": "= mean*(mean*(1 - mean)/sd^2 - 1)",
            "beta": "= (1 - mean)*(mean*(1 - mean)/sd^2 - 1)",
            "limits": ["0", "1"],
        },
    ),
    "2": _Code("beta", "alpha beta", {"alpha": "alpha", "beta": "beta", "limits": ["0", "1"]}),
    "3": _Code("gamma", "dof", {"value": "dof", "u": "= sqrt(2*dof)"}),  # χ² is a gamma
    "4": _Code("exponential", "mean", {"value": "mean"}),
    "5": _by_moments("gamma"),
    "6": _Code("gamma", "shape scale", {"value": "= shape*scale", "u": "= sqrt(shape)*scale"}),
    NORMAL: _by_moments("normal"),
    _TRUNCATED: _Code(
        "truncated-normal",
        "mean sd left right",
        {"location": "mean", "scale": "sd", "limits": ["left", "right"]},
    ),
    "9": _by_moments("rectangular"),
    "10": _by_limits("rectangular"),
    "11": _Code("t-by-sd", "mean sd dof", {"value": "mean", "u": "sd", "dof": "dof"}),
    # The Machine takes the standard deviation as u, where gumcore's plain t takes the scale.
    _SCALED_T: _Code(
        "t-by-sd",
        "centre scale dof",
        {"value": "centre", "u": "= scale*sqrt(dof/(dof - 2))", "dof": "dof"},
    ),
    "13": _by_moments("triangular"),
    "14": _by_limits("triangular"),
    "15": _Code("triangular", "left mode right", {"limits": ["left", "right"], "mode": "mode"}),
    "16": _by_moments("rectangular"),
    "17": _by_limits("rectangular"),
    "18": _by_moments("weibull"),
    "19": _Code("weibull", "shape scale", {"shape": "shape", "scale": "scale"}),
    CONSTANT: _Code("normal", "value", {"value": "value"}),
    "21": _Code(
        "beta",
        "mean sd left right",
        {
            "alpha": "= (mean - left)/(right - left)*((mean - left)*(right - mean)/sd^2 - 1)",
            "beta": "= (right - mean)/(right - left)*((mean - left)*(right - mean)/sd^2 - 1)",
            "limits": ["left", "right"],
        },
    ),
    "22": _Code(
        "beta",
        "alpha beta left right",
        {"alpha": "alpha", "beta": "beta", "limits": ["left", "right"]},
    ),
    "23": _by_moments("lognormal"),
    _ASYMMETRIC: _Code(
        "asymmetric",
        "median left right p",
        {"median": "median", "minus": "= median - left", "plus": "= right - median", "p": "p"},
    ),
    "27": _Code("normal", "n p", {"value": "= n*p", "u": "= sqrt(n*p*(1 - p))"}),
    "28": _Code("normal", "mean dispersion", {"value": "mean"}),
    "29": _Code("poisson", "rate", {"value": "rate"}),
}

_STAND_IN = (
    "gumcore has no {} distribution. A normal one with its mean and standard deviation stands in, "
    "which gives the same GUM result but other Monte Carlo figures."
)
_UNRESOLVED = {
    "0": _STAND_IN.format("Bernoulli"),
    "27": _STAND_IN.format("binomial"),
    "28": 'gumcore has no negative binomial distribution. Give "u", and choose another.',
    _ASYMMETRIC: (
        "the Machine fits a skew-normal or an extreme-value distribution, and its GUM result takes "
        "the median and the scaled median absolute deviation. gumcore joins two halves of normal "
        "distributions, and takes the mean and the standard deviation. The median and the interval "
        "are the same, but the estimate and u are not."
    ),
}
_DIFFERS = {
    "21": "version 1.4 of the Machine draws with another standard deviation than the stated one.",
    "22": "version 1.4 of the Machine leaves the limits out of its GUM result.",
}


def fill(entry: Entry, code: str, figures: list[str], draft: Draft) -> None:
    """Gives the input its keys, from the figures that follow the code."""
    if code == _SAMPLES:
        _fill_samples(entry, figures, draft)
        return
    if code not in _CODES:
        message = f"the code {quoted(code)} is not known. Its figures are {'; '.join(figures)}."
        draft.note("unresolved", message, entry)
        return
    form = _CODES[code]
    named = _named(figures, form, may_be_infinite=code == _TRUNCATED)
    entry.keys = {key: _filled(template, named) for key, template in form.keys.items()}
    if form.distribution not in ("normal", "asymmetric"):
        entry.keys["distribution"] = form.distribution
    if code in _UNRESOLVED or any(str(value).startswith("=") for value in entry.keys.values()):
        stated = ", ".join(f"{name} {value}" for name, value in named.items())
        entry.comments.append(f"Code {code}, with {stated}.")
    _add_notes(entry, code, named, draft)


def _add_notes(entry: Entry, code: str, named: dict[str, str], draft: Draft) -> None:
    if code in _UNRESOLVED:
        draft.note("unresolved", _UNRESOLVED[code], entry)
    if code in _DIFFERS and (float(named["left"]), float(named["right"])) != (0, 1):
        draft.note("differs", _DIFFERS[code], entry)
    if code == _SCALED_T and float(named["dof"]) <= 2:
        entry.keys |= {"u": named["scale"], "distribution": "t"}
        message = "with ν ≤ 2, the Machine's u is infinite. gumcore takes the scale as u."
        draft.note("differs", message, entry)


def _fill_samples(entry: Entry, figures: list[str], draft: Draft) -> None:
    samples = [number(text, "a sample") for text in figures]
    if len(samples) < 2:
        raise InputError("it has fewer than two samples.", "Give them after the code 24.")
    entry.keys = {"samples": samples}
    percent = figure(round(100 * (1 - (1 - 1 / len(samples)) ** 0.5), 4))
    message = (
        "the Machine's GUM result divides the variance of the samples by n − 1, and gumcore's by "
        f"n, as both do in Monte Carlo. Here the input's u is {percent} % smaller."
    )
    draft.note("differs", message, entry)


def _named(figures: list[str], form: _Code, may_be_infinite: bool) -> dict[str, str]:
    names = form.parameters.split()
    if len(figures) != len(names):
        cause = f"its distribution takes {len(names)} figures, and it has {len(figures)}."
        raise InputError(cause, f"Give {';'.join(names)}.")
    named = {}
    for name, text in zip(names, figures, strict=True):
        is_infinite = may_be_infinite and text.lower().lstrip("+-") == "inf"
        named[name] = text.lower().lstrip("+") if is_infinite else number(text, quoted(name))
    return named


def _filled(template: str | list[str], named: dict[str, str]) -> Any:
    if isinstance(template, list):
        return [_filled(item, named) for item in template]
    if template in named:
        return named[template]

    def its_figure(word: re.Match[str]) -> str:
        text = named.get(word[0], word[0])
        return f"({text})" if text[0] in "+-" else text

    return re.sub("[a-z]+", its_figure, template)
