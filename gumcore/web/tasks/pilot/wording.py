"""The library's messages about a comparison's choices and files, in the words of the form."""

import re

from gumcore.comparison.methods import ESTIMATORS

# An estimator's key where a message about choices names it, but not the "mean" of "weighted mean".
_ESTIMATOR = re.compile(r"\b(?:" + "|".join(name for name in ESTIMATORS if "-" in name) + r")\b")
# A sentence that gives advice on the options of the command line.
_WITH_AN_OPTION = re.compile(r"(?:(?<=\. )|^)[^.]*--[a-z].*", re.DOTALL)

REWORDINGS = {
    r'Try it with "gumcore audit", .*': (
        "Correct how it is read, or choose “none” as the file of this budget."
    ),
    r'Choose one with "only", or name one of them .*': "Choose the budget for each measurand.",
    r'Give "u", or "expanded" with "k", or "budget"\.': (
        "Give a standard u, or an expanded U with its k, or a budget file."
    ),
    # "between" of item 2 of "correlations" is blank. Fill it in, or remove it.
    r'"between" of item (\d+) of "correlations" .*': (
        r"Name two laboratories or more in correlation \1, with commas between them."
    ),
    r'"r" of item (\d+) of "correlations" is blank.*': r"Give the coefficient of correlation \1.",
    r'"link" has no "r".*': "Give the correlation r of a linking laboratory's two results.",
    r'"link" has no "parent".*': "Choose the parent comparison, or remove the link.",
    r"Check the units; (--unit gives one to figures that have none)": (
        r"Type the unit after the figure. If the table is from one file, \1"
    ),
    r"u by knapp-hartung": "u by Knapp–Hartung",
}


def with_labels_of_estimators(message: str) -> str:
    return _ESTIMATOR.sub(lambda name: ESTIMATORS[name[0]].label, message)


def of_a_report(message: str) -> str:
    """A message on a participant's file. No option applies to that, so such advice is left out."""
    return _WITH_AN_OPTION.sub("", message).strip()
