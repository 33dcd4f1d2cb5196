"""Claims as text.

Start at `reading`: a text goes in, and out come the pieces of a claim with their units and range.
`writing` goes the other way. `figures` and `ranges` read the parts. The grammars themselves are
those of `model.notation`.
"""
