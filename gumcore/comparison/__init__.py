"""Interlaboratory comparisons: reference values, consistency, degrees of equivalence."""
