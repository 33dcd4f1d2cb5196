"""Measurement equations: their grammar, units, functions and derivatives."""
