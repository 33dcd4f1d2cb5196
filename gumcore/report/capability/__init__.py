"""The documents of a CMC claim.

Start with `documents.py`, which lists the sections. `statement` has the claim and the verdict in
words, `allowances` what the claim includes already, and `evidence` its support by a comparison.
"""
