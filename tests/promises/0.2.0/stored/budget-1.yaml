# A file of format 1, with made-up figures. It must open unchanged in every later release, so never edit it.
gumcore: 1
title: Every newer way to state an input
report: {laboratory: Example laboratory, number: "17", date: 2026-12-01, notice: Made up, decimal_comma: true}
certificate: {customer: Example customer, item: Gauge blocks, calibrated: 2026-11-30}
model:
  - e = d + e_S + a + b + z + q + L*α*δt
  - skewed = s1 + s2 + s3 + s4 + s5 + s6 + s7 + n*[1 nm]
outputs:
  e:
    unit: nm
    tolerance: {mpe: 150 nm + 1e-6 L, rule: guard-band, process: {value: 0 nm, u: 90 nm}}
  skewed: {unit: nm}
  slope: {unit: nm/mm}
parameters:
  L: 50 mm
  α: 11.5e-6 1/K
  x: {file: points.csv, column: x}
  y: {file: points.csv, column: y}
solve:
  - unknowns: {offset: 0 nm, slope: 0 nm/mm}
    equations: y = offset + slope*x
    weights: scatter
inputs:
  d: {readings: [21, 25, 22], unit: nm, pooled: {s: 3 nm, dof: 24}}
  e_S: 10.0 ± 12.0 nm
  a: {value: 12.4(2.1) nm, type: A}
  b: {value: 10 nm, half_width: 2 % + 3 nm, distribution: rectangular}
  z: {batches: [[1.2, 1.4], [1.7, 1.6], [0.9, 1.3]], unit: nm}
  q: {readings: {file: points.csv, column: drift}, autocorrelation: true}
  δt: {value: 0 K, u: 0.02 K, kind: difference}
  s1: {median: 100 nm, minus: 10 nm, plus: 30 nm}
  s2: {value: 0 nm, u: 2 nm, dof: 5, distribution: t-by-sd}
  s3: {limits: [0 nm, 4 nm], mode: 1 nm, distribution: triangular}
  s4: {distribution: truncated-normal, location: 1 nm, scale: 2 nm, limits: [0 nm, 5 nm]}
  s5: {distribution: beta, alpha: 2, beta: 5, limits: [0 nm, 10 nm]}
  s6: {distribution: weibull, shape: 1.5, scale: 4 nm}
  s7: {samples: {file: points.csv, column: drift}}
  n: {value: 9, distribution: poisson}
correlations:
  - {between: [e_S, δt], matrix: [[1, 0.3], [0.3, 1]]}
