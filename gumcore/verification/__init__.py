"""The published examples against which an installation is verified.

`figures.toml` lists each example's budget and the figures that it must give. `running.verify`
evaluates them all, and gives a `Verification` with one `Check` for each figure.
"""
