"""What to tell someone who has written a key that a file does not have."""

import re

from gumcore.errors import quoted, suggestion

# What people write for a key when spelling alone does not lead to it.
_KEYS_MEANT = {
    **dict.fromkeys(("estimate", "nominal", "mean", "x"), "value"),
    **dict.fromkeys(("nu", "ν", "v", "df", "degrees_of_freedom"), "dof"),
    **dict.fromkeys(("dist", "pdf", "shape"), "distribution"),
    **dict.fromkeys(("equation", "equations", "formula"), "model"),
    **dict.fromkeys(("name", "source", "comment", "note", "remark", "label"), "description"),
    **dict.fromkeys(("data", "values", "observations", "samples"), "readings"),
    **dict.fromkeys(("uncertainty", "std", "sigma"), "u"),
    **dict.fromkeys(("min", "minimum", "low", "lsl"), "lower"),
    **dict.fromkeys(("max", "maximum", "high", "usl"), "upper"),
    "U": "expanded",
    "constants": "parameters",
    "coverage_factor": "k",
    "confidence": "p",
}
# How an input states what people try to say with these keys.
_HOW_TO_STATE = {
    key: advice
    for keys, advice in {
        "tolerance tol limit mpe accuracy spec specification error bound semi_range a": (
            "For ± limits about the value, write "
            "{value: 10 V, half_width: 0.02 % + 3 mV, distribution: rectangular}."
        ),
        "min max lower upper low high range": (
            "Write {limits: [9.9 mm, 10.1 mm], distribution: rectangular}."
        ),
        "sensitivity sensitivity_coefficient coefficient c ci c_i contribution weight": (
            "gumcore finds sensitivities from the model. Put the coefficient there, as in "
            '"y = x + [2.5 nm/K]*dt", and remove this key.'
        ),
        "uncertainty unc standard_uncertainty std sigma": (
            'Did you mean "u"? A standard uncertainty is like {value: 5 mm, u: 2 µm}, and an '
            "expanded one like {value: 5 mm, expanded: 4 µm, k: 2}."
        ),
        "U expanded_uncertainty": (
            'Did you mean "expanded"? Write {value: 5 mm, expanded: 4 µm, k: 2}.'
        ),
        "n count s sd stdev std_dev repeats": (
            "Give the readings, as in {readings: [1.2, 1.4, 1.1], unit: µm}. For the mean of 10 "
            "with s = 0.3 µm, write {value: 1.2 µm, u: 0.3 µm/sqrt(10), dof: 9, distribution: t}."
        ),
        "type evaluation": (
            'Write "type: A" or "type: B", or remove it, since the way in which the spread is '
            "stated shows the type. Type A is like {readings: [1.2, 1.4, 1.1], unit: µm}, and "
            "Type B like "
            "{value: 0 µm, half_width: 0.5 µm, distribution: rectangular}."
        ),
        "divisor": (
            "The divisor follows from the distribution or from k. Write "
            "{half_width: 0.5 µm, distribution: rectangular} or {expanded: 1 µm, k: 2}."
        ),
    }.items()
    for key in keys.split()
}


def advice_on_key(key: str, known: list[str], is_blank: bool) -> str:
    """How to mend an unknown key, in a section that has the `known` ones."""
    if key == "unresolved":
        return (
            '"gumcore import" could not carry this over, as the comment above it says. '
            "Mend it or accept the difference, and then remove the key."
        )
    spelling = key if key == "U" else re.sub(r"[ -]", "_", key.lower())
    is_in_input = "readings" in known
    if is_in_input and spelling in _HOW_TO_STATE and not is_blank:
        return _HOW_TO_STATE[spelling]
    meant = _KEYS_MEANT.get(spelling)
    near = f"Did you mean {quoted(meant)}? " if meant in known else suggestion(key, known)
    if is_blank:
        near += "Put a space after each colon, and quotes around text with a comma. "
    if is_in_input:
        return near + 'An input is like {value: 5 mm, u: 2 µm}; "gumcore schema" has every key.'
    return f"{near}The keys here are {', '.join(known)}."
