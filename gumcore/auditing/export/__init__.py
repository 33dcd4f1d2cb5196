"""Turns a budget table into a budget file. An `Examined` table goes in, and YAML text comes out.

Start at `writing.budget_text`. `inputs` makes an input and a sensitivity of each row, and `names`
gives them names that an equation can use.
"""
