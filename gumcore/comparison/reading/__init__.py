"""Reads the results of a comparison from a table, in any of the usual layouts.

The regions of a file go in, and measurands with their results come out. Start at
`table.read_table`, which takes these steps:

1. `blocks` cuts the regions into tables that have one heading each, and reads their titles.
2. `choosing` tries every layout on every block, and picks the table of results.
3. `layouts` brings that table down to `records`: for each result, a cell for each role.
4. `results` reads names and numbers from the records, and gathers them by measurand.
5. `accounting` lists every figure that was not read.

All steps ask `roles` what a heading means. What a table leaves open is never guessed, but put to
the user by `questions`.
"""
