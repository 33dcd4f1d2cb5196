# JCGM 100:2008, example H.2: resistance, reactance and impedance from simultaneous readings.
# Published: R = 127.732(71) Ω, X = 219.847(295) Ω, Z = 254.260(236) Ω, with the correlations
# r(R, X) = -0.588, r(R, Z) = -0.485 and r(X, Z) = 0.993.
gumcore: 1
title: Resistance and reactance (GUM H.2)
model:
  - Z = V/I
  - R = Z*cos(φ)
  - X = Z*sin(φ)
outputs:
  R: {unit: Ω}
  X: {unit: Ω}
  Z: {unit: Ω}
inputs:
  V: {readings: [5.007, 4.994, 5.005, 4.990, 4.999], unit: V, series: H.2}
  I: {readings: [19.663, 19.639, 19.640, 19.685, 19.678], unit: mA, series: H.2}
  φ: {readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], unit: rad, series: H.2}
coverage: {p: 0.95}
