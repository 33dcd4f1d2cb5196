# JCGM 102:2011, example 9.3. The standard takes x1 = 0.001, 0.010 and 0.100, and r = 0 and 0.9.
gumcore: 1
title: Cartesian to polar coordinates (JCGM 102 9.3)
model:
  - Y1 = sqrt(X1^2 + X2^2)
  - Y2 = atan2(X2, X1)
outputs:
  Y1: {description: magnitude}
  Y2: {unit: rad, description: phase}
parameters:
  x1: 0.100
  r: 0
inputs:
  X1: {value: = x1, u: 0.010}
  X2: {value: 0, u: 0.010}
correlations:
  - {between: [X1, X2], r: = r}
coverage: {p: 0.95}
