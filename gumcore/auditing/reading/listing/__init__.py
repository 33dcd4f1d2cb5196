"""Reads a listing: the usual budget table, with a row for each source and the totals below.

    Source         Limit   Divisor   u     c   Contribution
    Reference      20      2         10    1   10
    Temperature    0.1     √3        0.06  90  5.2
    Combined                                   11.3

A region goes in, and its printed budgets come out. Start at `stacks.read_stack`.

1. `header` gives each column a role by its heading, with the help of `neighbours`. `arithmetic`
   finds the roles of columns whose headings are not known.
2. `rows` gives each row a role by what it holds, and `blocks` corrects that by where it stands.
3. `budget` reads the figures, with what other tables add (`surroundings`).
4. `remainder` accounts for the rows and columns that were not read.
"""
