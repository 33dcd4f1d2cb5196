"""Finds the tightest formula that is nowhere below an uncertainty, before any rounding.

In go values x and the U needed at each, or a curve U(x). Out come the `formula.Piece`s of a claim.
Start at `envelope`, which fits a set of points. `curve` fits a continuous curve, which it
evaluates on a `grid` and at the `peaks` between the grid's values.
"""
