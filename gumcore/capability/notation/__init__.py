"""Claims as text. `reading` turns a text into pieces and their units, and `writing` turns it back.

`figures` and `ranges` read the parts. The grammars themselves are those of `model.notation`.
"""
