"""The divisors that are in use to take a stated spread to a standard uncertainty."""

import math

# For the half-width of a distribution with limits (GUM 4.3.7 and 4.3.9, JCGM 101 6.4.6).
OF_HALF_WIDTH = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}

# By the name that a message gives them, in the order in which a wrong one is suspected.
USUAL = {
    "√3": math.sqrt(3),
    "√6": math.sqrt(6),
    "√2": math.sqrt(2),
    "2": 2.0,
    "√12": math.sqrt(12),
    "3": 3.0,
    "1": 1.0,
}


def name_of(divisor: float) -> str:
    for name, usual in USUAL.items():
        if math.isclose(usual, divisor):
            return name
    return f"{divisor:.4g}"
