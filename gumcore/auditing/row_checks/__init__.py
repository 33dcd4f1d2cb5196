"""The checks of single rows. A `PrintedRow` goes in, and a `CheckedRow` with findings comes out.

Start at `arithmetic.check_row`, which goes from the spread, through u, to the contribution.
`checked_row` has the rule by which each figure is held against those before it, and `divisor` holds
the divisor against the distribution. `side_checks` has the checks on which U does not rest.
"""
