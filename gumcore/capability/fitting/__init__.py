"""Finds the tightest formula that is nowhere below an uncertainty, before any rounding.

`envelope` fits formulas to a set of points, and is where to start. `curve` does so for a
continuous curve, which it evaluates on a `grid` and at the `peaks` between the grid's values.
"""
