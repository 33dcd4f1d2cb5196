"""The library's messages in the words of a budget's form.

A message cites a key as "half_width", and a setting as "kind: difference". Both are reworded by
the labels of the form. Only advice that makes no sense without a file has a line of its own here.
"""

import re
from collections.abc import Collection

from gumcore.web.tasks.budget.form import FURTHER, WAYS

# What a sentence calls each key that has a field.
NOUNS = {
    **{key: f"“{label}”" for key, label in FURTHER.items()},
    **WAYS,
    "u": "u",
    "value": "value",
    "unit": "unit",
    "name": "name",
    "distribution": "distribution",
    "dof": "ν",
    "k": "k",
    "r": "r",
    "between": "“Between”",
    "budget": "file",
    "output": "“Its output”",
    "order": "“Order of the GUM”",
    "coverage": "the coverage",
    "tolerance": "tolerance",
    "mpe": "MPE",
    "lower": "lower limit",
    "upper": "upper limit",
    "rule": "decision rule",
    "guard_band": "guard band",
    "probability": "probability",
    "process": "process",
    "solve": "the fit",
    "weights": "weights",
    "unknowns": "unknowns",
    "new_readings": "new readings",
    "sheet": "sheet",
}
_SYMBOLS = ("u", "k", "p", "r")  # which are as likely to be names of quantities
_CHOICES = {"true": "yes", "false": "no"}
_IN_TEXT = "(under Show text)"

_PHRASES = {
    'has the unknown key "unresolved". "gumcore import" could not carry this over, as the comment '
    "above it says. Mend it or accept the difference, and then remove the key.": (
        "was not carried over in full. Mend it or accept the difference, at the top of the form."
    ),
    'Add "distribution: rectangular" (or': "Choose rectangular (or",
    'add "order: 2" to the budget': "choose it under “Order of the GUM”",
    "or leave the key out if": "or leave ν empty if",
    "or remove the key": "or empty this field",
    "a parameter is exact. Move it under inputs.": (
        "it is stated as exact. Choose a kind of uncertainty under “Stated as”."
    ),
    "only parameters, so declare it as one": (
        "only exact quantities, so choose exact under its “Stated as”"
    ),
    "Declare it under inputs or parameters": "Fill in its row",
    "Declare its nominal value as a parameter": "Give its nominal value as an exact quantity",
    "An exact quantity is a parameter.": "Or choose exact under “Stated as”.",
    "is no parameter": "is no exact quantity",
    "is a parameter here": "is an exact quantity here",
    "and a parameter": "and an exact quantity",
    "or a parameter": "or an exact quantity",
    "on parameters only": "on exact quantities only",
    "List independent effects under components.": (
        "For independent effects, choose components under “Stated as”."
    ),
    'State "u", or "expanded" with "k",': "Choose standard u or expanded U under “Stated as”,",
    "use half_width": "choose half-width under “Stated as”",
    'or list its numbers as "readings"': "or choose readings under “Stated as”",
    'Remove "distribution"; it is then': "Choose",
    'Write "between: [a, b]".': "Write them like: a, b.",
    'Give one of them, as in "{between: [a, b], r: 0.5}".': "Give r, such as 0.5.",
    'it needs just one of "r", "matrix" and "covariance"': "it needs either r or a matrix",
    "Name its elements in quotes": "Name its elements",
    'it has both "k" and "p"': "it has both a probability and a fixed k",
    'For a probability, use "p".': "A probability goes under “Coverage probability”.",
    'either "k" or "p"': "either k or a coverage probability",
    'has "p" with': "has a coverage probability with",
    'Give "k" instead; "p" serves': "Give k instead; a probability serves",
    'Give one of them, such as "k: 2".': "Give just one of them.",
    'Give them as "dof: …".': "Give them under ν.",
    'Add "unit: …".': "Fill in its unit.",
    'give one as "unit: …"': "give one under “Unit”",
    'in one entry under "solve"': "as the equations of a fit",
    'Give the value, as in --cmc-at "50 mm",': "Under --cmc-at, give a value such as 50 mm,",
    'a range, "L=0.5 mm..100 mm", or a list, "L=1 mm, 10 mm, 100 mm"': (
        "two ends, such as 0.5 mm and 100 mm, or a list, such as 1 mm, 10 mm"
    ),
    'as in --target-u "dL=20 nm"': "as in dL=20 nm",
    'beside "column"': "under “Data files”",
    "; list several equations": "; give each equation a field of its own",
    " A batch can also be {mean: 1.3, s: 0.1, n: 5}.": "",
    "as [first, second], or as lines that start with a dash": "with commas between its items",
    "by value, u and dof": "by value, u and ν",
    'Write "rule: probability"': "Choose the rule by probability",
    'Give "rule" as': "Choose the rule",
    "Check its brackets and colons.": "Check its brackets.",
    " If it is text with a colon or brackets, put it in quotes.": " Remove the brackets.",
}

# A quotation, and the word before it if that says whose name it is.
_QUOTATION = re.compile(r'(?:\b(input|parameter|component|output|for) )?"([^"]*)"')
_SETTING = re.compile(r"(\w+): (.+)")
_ADD_A_CHOICE = re.compile(r'\b[Aa]dd(?= "(?:relative|kind): )')
_LINE = re.compile(r" on line \d+")
# Keys that stand without quotes. Only those of two words can be told from English.
_BARE_KEY = re.compile(rf"\b(?:{'|'.join(key for key in NOUNS if '_' in key)})\b")


def in_words_of_form(message: str, typed: Collection[str] | None = None) -> str:
    """`typed` has the person's own names and texts, which stay even if they look like keys.

    Without them, only what cannot be a name is reworded.
    """
    for phrase, words in _PHRASES.items():
        message = message.replace(phrase, words)
    message = _ADD_A_CHOICE.sub(lambda add: "Choose" if add[0] == "Add" else "choose", message)
    parts, end = [], 0
    for quotation in _QUOTATION.finditer(message):
        parts += [_prose(message[end : quotation.start()]), _quotation(quotation, typed)]
        end = quotation.end()
    return "".join([*parts, _prose(message[end:])])


def _prose(text: str) -> str:
    return _BARE_KEY.sub(lambda key: NOUNS[key[0]], _LINE.sub(" elsewhere", text))


def _quotation(quotation: re.Match[str], typed: Collection[str] | None) -> str:
    whose, text = quotation.groups()
    if whose in ("input", "parameter"):
        return f"row {text}"
    if whose in ("component", "output"):
        return f"{whose} {text}"
    # A message that begins with a key and its row has the key first, whatever the names are.
    is_heading = quotation.start() == 0 and quotation.string.startswith(" of ", quotation.end())
    if text in NOUNS and is_heading:
        return NOUNS[text]
    words = _key_in_words(text, typed)
    if not words:
        return quotation[0]
    return f"{whose} {words}" if whose else words


def _key_in_words(text: str, typed: Collection[str] | None) -> str:
    """The form's words for a key or a setting, or "" if the text may be the person's own."""
    if text in (typed or ()):
        return ""
    if setting := _SETTING.fullmatch(text):
        return _setting(*setting.groups())
    if text in NOUNS and typed is not None:
        return text if text in _SYMBOLS else NOUNS[text]
    return ""


def _setting(key: str, value: str) -> str:
    if key in FURTHER:
        return f"{_CHOICES.get(value, value)} under {NOUNS[key]} (⋯)"
    if key in _SYMBOLS:
        return f"{key} = {value}"
    if key in NOUNS:
        return f"the {NOUNS[key]} {value}"
    return f'"{key}: {value}" {_IN_TEXT}'
