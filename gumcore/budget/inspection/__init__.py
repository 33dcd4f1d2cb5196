"""All that is wrong with a budget, or still missing from it, where `load` stops at the first.

A text goes in. Out come its faults, and the inputs that are complete. Start at `parts.inspect`.
"""
