"""From a `Budget` to a `Result`: the law of propagation, held against Monte Carlo.

Start at `evaluation.evaluate`, which takes the steps in order. The formulas of the GUM (JCGM 100)
are in `law` and `second_order`, in SI units; `gum` and `table` state them in the user's units.
`sampled` does the same for the trials of `gumcore.montecarlo`. `validation` compares the two
methods (JCGM 101 clause 8), and `joint` takes several outputs together (JCGM 102).
`results` has what comes out, and `sweeps` repeats it all over the values of a parameter.
"""
