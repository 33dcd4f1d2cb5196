"""From a budget and a range to the expanded uncertainty U(x) that a claim must cover.

Read in this order: `evaluation` gives u(x), with the `best_device` in place of the one under test.
`expansion` chooses k, and `monte_carlo` raises U(x) where the GUM's interval is too short.
`source_terms` tells how much of a and b is due to each source.
"""
