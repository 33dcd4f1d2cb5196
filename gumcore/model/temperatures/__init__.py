"""Tells temperatures from differences: 1.8 °C is 274.95 K as the one, and 1.8 K as the other.

A budget is built with one reading of its quantities, while a `Survey` records every use of a sum
of them. Those uses go in, and the reading that suits them all comes out, with its warnings.

Start with `sums`, which defines these words, and then `inference.infer`. It asks `open_kinds` which
quantities are of a size that allows either kind, and `slips` for conversions made by hand.
"""

from gumcore.model.temperatures.sums import (
    BY_LOOKS,
    LOWEST_KELVIN_TEMPERATURE,
    SURELY_THERMODYNAMIC,
    Need,
    Reading,
    StatedKind,
    Sum,
    Survey,
)

__all__ = [
    "BY_LOOKS",
    "LOWEST_KELVIN_TEMPERATURE",
    "SURELY_THERMODYNAMIC",
    "Need",
    "Reading",
    "StatedKind",
    "Sum",
    "Survey",
]
