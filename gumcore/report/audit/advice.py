"""What a participant is asked to do about each kind of finding."""

_CORRECT_THE_ROW = "Please check the row, correct the figure, and recompute the totals."
_ADD_THE_TERM = "Please add it, or say why it does not apply."

ADVICE = {
    "unreadable": "Please send the budget as a table with a row for each source.",
    "file": "Please confirm that the table below is the budget as it was meant.",
    "not-understood": "Please say how this is to be read.",
    "no-total": "Please state the combined and the expanded uncertainty.",
    "budget": "",  # the warnings of an evaluation bring their own advice
    "divisor": "Please check the divisor against the distribution.",
    "standard-uncertainty": _CORRECT_THE_ROW,
    "contribution": _CORRECT_THE_ROW,
    "square": _CORRECT_THE_ROW,
    "unit": "Please check the units.",
    "only-by-rounding": "Please check the divisor, or give the limit with more digits.",
    "fourth-power": "Please recompute this figure, and ν_eff with it.",
    "share": "Please recompute the shares.",
    "subtotal": "Please check which rows the subtotal combines.",
    "repeated-row": "If not, please remove one of the two.",
    "total-too-small": "Please combine all rows again, as the root of the sum of their squares.",
    "row-exceeds-total": "Please check that row, and that the total includes it.",
    "total-too-large": "If the total has sources that are not listed, please add them.",
    "dof": "Please recompute it by the Welch–Satterthwaite formula.",
    "k-too-small": "Please take k from Student's t for these degrees of freedom.",
    "k-too-large": "Please check k, or state the coverage probability that it is for.",
    "k-by-monte-carlo": "Please consider whether k suits the distribution of the result.",
    "expanded-too-small": "Please recompute U as k times the combined uncertainty.",
    "expanded-too-large": "Please check U, or say why it was enlarged.",
    "digits": "Please round U to two digits.",
    "sensitivity": "Please check it against the equation, or say how yours differs.",
    "second-order-row": "Please check that it is meant so.",
    "unmatched-row": "Please say which input it stands for, if any.",
    "missing-source": _ADD_THE_TERM,
    "missing-second-order": _ADD_THE_TERM,
    "below-peers": "Please check whether this source was considered in full.",
    "not-in-comparison": "Please say which reported result the budget belongs to.",
    "reported-too-small": "Please say which of the two is meant.",
    "reported-too-large": "Please say which of the two is meant, or add what the budget lacks.",
}
