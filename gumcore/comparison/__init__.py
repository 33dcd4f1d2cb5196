"""Interlaboratory comparisons: reference values, consistency and degrees of equivalence.

A table of results and the pilot's choices go in, and a `Comparison` (`results`) comes out.
Start at `analysis.comparison_of`, which takes each measurand along this way:

1. `loading` and `reading` give the choices (`schema`, `settings`) and the measurands (`data`).
2. `preparation` checks the choices, and applies the pilot's decisions and the correlations.
3. `estimation` gives the reference value of the contributing results, and tests them by χ².
4. `exclusion` takes outliers out of the reference value, which is then estimated again.
5. `equivalence` states each laboratory's degree of equivalence, and all that is reported with it.

`methods` has one entry for each estimator and each exclusion rule. `coding` replaces names by
codes in the finished result. `gumcore.compare` itself is in `piloting`, above the audit of budgets.
"""
