"""The documents of an audit.

Start with `documents.py`, which lists the sections of the report. `page` is what one participant
gets, made of `findings`, `totals` and the marked `sheet`. `overview` is for the pilot alone, and
`separate` writes each page to a file of its own.
"""
