"""Turns the regions of a file into blocks: tables with one heading and with their own titles.

Start at `cutting.blocks_of`, which cuts where `headings` finds that a new table begins. `captions`
decides which table a line of text belongs to, and `titles` reads what such lines say of the
figures: their kind, their unit and their k.
"""
