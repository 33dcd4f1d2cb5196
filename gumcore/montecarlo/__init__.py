"""From a `Budget` to the statistics of its trials, in SI units: Monte Carlo by JCGM 101.

Start at `run.Run`, which follows the standard, and then `simulation`, which feeds it. The other
modules follow the stages of a run:

- What one trial does: `translation` makes `steps` from the model and from the distributions
  (`draws`; `copula` and `quantiles` for correlated inputs). The `kernel` runs their `program`.
- How many trials: `trial_counts`, and the stopping rule in `adaptive`.
- Who draws them: `chunks` and `workers`, with `memory`.
- What is kept of them: `summaries` of each chunk, which `tails` merges.
- What they say: `intervals` for one output, and `regions` for several.
"""
