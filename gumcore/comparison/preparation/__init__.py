"""Applies the pilot's choices to the results as they were read.

Measurands and settings go in, and each measurand's first `Fit` comes out, before any exclusion
rule has run. Start at `preparing.Preparation.prepared`.
"""
