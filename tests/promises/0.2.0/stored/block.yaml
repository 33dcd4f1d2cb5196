# A file of format 1, with made-up figures. It must open unchanged in every later release, so never edit it.
gumcore: 1
model: e = e_S + d + L*α*δt
outputs:
  e: {unit: nm, tolerance: {lower: -100 nm, upper: 100 nm, rule: four-way}}
parameters: {L: 50 mm, α: 11.5e-6 1/K}
inputs:
  e_S: {value: 0 nm, expanded: 24 nm, k: 2}
  d: {value: 3 nm, u: 4 nm}
  δt: {value: 0 K, u: 0.02 K}
