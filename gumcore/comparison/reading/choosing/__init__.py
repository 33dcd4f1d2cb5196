"""Picks the table of results from among the blocks of a file.

Start at `offer.offer`. `candidates` finds the layout that fits each block best, and `joining` puts
together the blocks that are parts of one table.
"""
