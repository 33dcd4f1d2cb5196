# JCGM 101:2008, example 9.2.2.
# Published: u = 2.00 and [-3.92, 3.92] by both methods.
gumcore: 1
title: Sum with four normal inputs (JCGM 101 9.2.2)
model: Y = X1 + X2 + X3 + X4
inputs:
  X1: {value: 0, u: 1}
  X2: {value: 0, u: 1}
  X3: {value: 0, u: 1}
  X4: {value: 0, u: 1}
coverage: {p: 0.95}
