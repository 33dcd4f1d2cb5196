"""The law of propagation, and its validation by Monte Carlo."""
