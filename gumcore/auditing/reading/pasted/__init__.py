"""Reads cells that are pasted into a budget's inputs. Start at `block.read_block`.

Unlike a printed budget, they may be any part of a table, with headings or without.
"""
