"""The pictures of a document: from a result to a `Picture`, whose `draw` fills a matplotlib figure.

They are drawn only when a format asks, and without pyplot. Start with `canvas.py`, which has their
common style.
"""
