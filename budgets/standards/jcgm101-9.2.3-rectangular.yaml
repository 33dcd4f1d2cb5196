# JCGM 101:2008, example 9.2.3.
# Published: u = 2.00; [-3.92, 3.92] by the GUM and [-3.88, 3.88] exactly.
# The difference of 0.04 is so near the tolerance of 0.05 that the standard's two runs disagree.
gumcore: 1
title: Sum with four rectangular inputs (JCGM 101 9.2.3)
model: Y = X1 + X2 + X3 + X4
inputs:
  X1: {value: 0, u: 1, distribution: rectangular}
  X2: {value: 0, u: 1, distribution: rectangular}
  X3: {value: 0, u: 1, distribution: rectangular}
  X4: {value: 0, u: 1, distribution: rectangular}
coverage: {p: 0.95}
