# The error of indication of a vernier caliper on a gauge block.
gumcore: 1
title: Vernier caliper against a gauge block
report:
  notice: "ILLUSTRATIVE: the reading, the uncertainties and the tolerance are made up."
model: E = l_x + δl_M - l_s + L*α*Δt
outputs:
  E:
    unit: µm
    description: error of indication
    tolerance: {mpe: 100 µm, rule: four-way}
parameters:
  L: 150 mm
  α: 11.5e-6 1/K
inputs:
  l_x: {value: 150.05 mm, resolution: 0.05 mm, description: As displayed}
  δl_M:
    value: 0 µm
    half_width: 50 µm
    distribution: rectangular
    description: Force and Abbe error
  l_s: {value: = L, half_width: 0.8 µm, distribution: rectangular, description: Length of the block}
  Δt:
    value: 0 K
    half_width: 2 K
    distribution: rectangular
    description: Difference of temperature
