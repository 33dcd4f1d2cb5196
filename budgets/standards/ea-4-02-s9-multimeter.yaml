# EA-4/02 M:2022, example S9, with its figures as two public transcriptions give them.
# Published: 0.1 V, u = 0.030 V, U = 0.05 V. The resolution dominates, so the example takes
# k = 1.65 and not 2; the exact factor, which Monte Carlo finds, is 1.71.
gumcore: 1
title: Multimeter at 100 V (EA-4/02 S9)
model: E_X = V_iX - V_S - δV_S
outputs:
  E_X: {unit: V, description: error of indication}
inputs:
  V_iX: {value: 100.1 V, resolution: 0.1 V, description: Indication}
  V_S: {value: 100.0 V, expanded: 0.002 V, k: 2, description: Calibrator}
  δV_S: {value: 0 V, half_width: 0.011 V, distribution: rectangular, description: Its specification}
coverage: {p: 0.95}
