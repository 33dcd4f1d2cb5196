"""The code that Numba compiles: once per installation, whatever the model.

A program and a seed go in, and the sums and tails of the trials come out. Start at `task`, which
calls `machine` to run the program and `reduction` and `joint` to summarise its values. The machine
draws from `samplers`, `ziggurat` and `generator`, and has its functions from `elementary`. `jit`
and `cache` say how it is all compiled.
"""
