"""Writes a document in one format to each module. None knows what the document is about.

Start with `text.py`, the simplest. `layout` fits tables to a width, and `mathematics` typesets
equations, for all of them.
"""
