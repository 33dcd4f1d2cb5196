# JCGM 101:2008, example 9.2.4.
# Published: u = 10.1; [-19.9, 19.9] by the GUM and [-17.0, 17.0] by Monte Carlo.
gumcore: 1
title: Sum with one dominant rectangular input (JCGM 101 9.2.4)
model: Y = X1 + X2 + X3 + X4
inputs:
  X1: {value: 0, u: 1, distribution: rectangular}
  X2: {value: 0, u: 1, distribution: rectangular}
  X3: {value: 0, u: 1, distribution: rectangular}
  X4: {value: 0, u: 10, distribution: rectangular}
coverage: {p: 0.95}
