"""Formulas of length metrology, which `model` offers to equations."""
