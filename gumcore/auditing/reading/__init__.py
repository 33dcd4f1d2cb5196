"""Reads uncertainty budgets from tables, just as they are printed, and checks nothing yet.

A file goes in, and a `PrintedBudget` comes out for each budget in it. Start at `files.budgets_in`.
`candidates` tries two layouts on each region, as it stands and transposed, and takes the one with
the best evidence: a `listing` has a row for each source, and a `matrix` has a budget in each row.

Both layouts use the same parts. `column_labels`, `total_labels` and `statements` read words, and
`figures` and `lengths` read numbers. `sources` and `claims` read a source and the totals, and
`assembly` joins them. The `account` records what became of every figure, so that none is dropped in
silence.
"""
