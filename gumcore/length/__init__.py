"""Formulas of length metrology on plain SI numbers, which `model` offers to equations.

`air` gives the refractive index of air from its state. `exact_fractions` gives the fringe orders
of a gauge block from the fractions that an interferometer shows.
"""
