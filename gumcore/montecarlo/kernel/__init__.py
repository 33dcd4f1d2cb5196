"""The code that Numba compiles: once per installation, whatever the model."""
