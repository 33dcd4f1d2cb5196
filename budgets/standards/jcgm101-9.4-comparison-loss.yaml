# JCGM 101:2008, example 9.4. The standard takes x1 = 0, 0.010 and 0.050, and r = 0 and 0.9.
# Published for x1 = 0.010 and r = 0, in units of 1e-6: 100 with u = 100 by the GUM at first order;
# 150 with u = 112 and the shortest interval [0, 367] by Monte Carlo.
gumcore: 1
title: Comparison loss of a power meter (JCGM 101 9.4)
model: δY = X1^2 + X2^2
outputs:
  δY: {unit: ppm, description: comparison loss}
parameters:
  x1: 0.010
  r: 0
inputs:
  X1: {value: = x1, u: 0.005, description: Real part of the reflection coefficient}
  X2: {value: 0, u: 0.005, description: Imaginary part of the reflection coefficient}
correlations:
  - {between: [X1, X2], r: = r}
coverage: {p: 0.95}
validation: {digits: 1, interval: shortest}
