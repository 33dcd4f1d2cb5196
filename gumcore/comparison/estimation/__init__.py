"""The reference value of one measurand, from a given set of contributing results.

A `Sample` goes in. Its `Fit` corrects it for drift, tests its `consistency`, and calls an
estimator (`means`, `median`, `algorithm_a`), from which a `Solution` comes out. Start at `fit`.
"""
