"""The part of a comparison's form that is about its participants, their files, and its method.

`rows` keeps the gathered results in the text. `changes` hands each edit to `file_edits`,
`budget_edits` or `renaming`. `participants` gives what the form shows, and `methods` the choices
that go together.
"""
