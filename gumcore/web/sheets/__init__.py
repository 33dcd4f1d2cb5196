"""A table as it is read, with the role of each column and row, and the corrections of those.

`sheet` has the plain data that templates/sheet.html shows. `budgets` makes it of a participant's
file, whose corrections `submitted` keeps in a comparison file. `results` makes it of the results
of a comparison, and `result_edits` changes their roles and their cells.
"""
