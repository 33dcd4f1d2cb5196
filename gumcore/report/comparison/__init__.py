"""The documents of a comparison, in the shape of a final report.

Start with `outline.py`, which lists the sections. Most of them have a file of that name, and most
of their tables are a `matrix` of laboratories by measurands. Report and screen share the sections,
so no text refers to a table by its number.
"""
