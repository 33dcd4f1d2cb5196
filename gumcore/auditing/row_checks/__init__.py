"""The checks of single rows. A `PrintedRow` goes in, and a `CheckedRow` with findings comes out.

Start at `arithmetic.check_row`, which goes from the spread to the contribution. `divisor` holds the
divisor against the distribution, and `side_columns` has the checks on which U does not rest.
"""
