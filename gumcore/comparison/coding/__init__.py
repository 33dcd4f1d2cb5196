"""Replaces the names of the laboratories by codes, as a proficiency test needs.

A finished `Comparison` goes in, so its figures are those of a run with names. What comes out holds
no name, and so no report can show one. `key` has the codes, `coded` the result, and `masking` the
names within a user's text.
"""
