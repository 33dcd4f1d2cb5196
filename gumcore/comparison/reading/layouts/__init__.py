"""Brings a block down to records, with one module for each way in which results are printed.

    long                    groups                        matrix
    Lab   Value   u         Length   PTB       LNE        Lab   10 mm   50 mm
    PTB   12      8                  x    u    x    u     PTB   12      31
    LNE   15      9         10 mm    12   8    15   9     LNE   15      28

Start at `long.read_long`, `groups.read_groups` or `matrix.read_matrix`. The modules whose names
begin alike recognise that layout. `unit_rows` serves all three.
"""
