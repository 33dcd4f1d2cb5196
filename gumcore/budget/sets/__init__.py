"""A table whose rows each give some figures of one budget, as `eval --each` reads it.

A budget and a table go in. Out comes a budget for each row, or the reason why there is none.

1. `targets` lists what a column can give, and `headings` tells which of those a heading names.
2. `table` finds the table in a file, `layout` its headings, and `asides` the rows that are no
   items. `columns` gives each column its part. Where the user says what columns give, `choices`
   reads that, and `outline` finds the headings in place of `layout`.
3. `rows` reads the cells of one row, and builds the budget with them. Start reading at `table`.
"""
