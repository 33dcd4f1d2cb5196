# JCGM 102:2011, example 9.2: two outputs that share a normal input.
gumcore: 1
title: Two sums that share a normal input (JCGM 102 9.2)
model:
  - Y1 = X1 + X3
  - Y2 = X2 + X3
inputs:
  X1: {value: 0, u: 1}
  X2: {value: 0, u: 1}
  X3: {value: 0, u: 1}
coverage: {p: 0.95}
