"""From a `Budget` to the statistics of its trials, in SI units: Monte Carlo by JCGM 101.

Start at `simulation.simulate`. The other modules follow the stages of a run:

- What one trial does: `program` makes instructions (`steps`) from the model and from the
  distributions (`draws`; `copula` and `quantiles` for correlated inputs; `ziggurats` for normal
  and t ones). `kernel` runs them.
- How many trials: `trial_counts`, and the stopping rule in `adaptive`.
- Who draws them: `chunks` and `workers`, with `memory`.
- What is kept of them: `summaries` of each chunk, which `tails` merges.
- What they say: `intervals` for one output, and `regions` for several.
"""
