"""Takes outliers out of the reference value.

A `Screening` goes in with a measurand's first fit. It comes out with the final fit, and with a
record of each step. Start at `rules`.
"""
