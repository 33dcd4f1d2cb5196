"""Checks a participant's printed budget. Only what no rounding can explain is a finding.

Files with budget tables go in, and an `Audit` (`results`) comes out. On the way:

1. `reading` turns a table into a `PrintedBudget` (`printed`), whose figures are intervals
   (`spans`).
2. `row_checks` follows each row from its spread, through u, to its contribution.
3. `total_checks` holds the printed u, ν_eff, k and U against the rows.
4. `cross_checks` holds the budget against a model, a comparison and the other participants.

Start at `examination.examine`, which runs steps 2 and 3 for one table. `batch.audit` runs all four
for many files, `findings` words what the checks find, and `export` writes a table as a budget file.
"""
