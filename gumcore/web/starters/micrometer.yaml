# The error of indication of a digital outside micrometer, read five times on a gauge block.
gumcore: 1
title: Outside micrometer against a gauge block
report:
  notice: "ILLUSTRATIVE: the readings, the uncertainties and the tolerance are made up."
model: E = l_x + δl_res + δl_faces - l_s + L*α*Δt
outputs:
  E:
    unit: µm
    description: error of indication
    tolerance: {mpe: 3 µm + 20e-6 L, rule: guard-band}
parameters:
  L: 20 mm
  α: 11.5e-6 1/K
inputs:
  l_x: {readings: [20.002, 20.001, 20.002, 20.002, 20.002], unit: mm, description: As displayed}
  δl_res: {value: 0 µm, resolution: 1 µm, description: Resolution of the display}
  δl_faces:
    value: 0 µm
    half_width: 0.8 µm
    distribution: rectangular
    description: Flatness and parallelism of the measuring faces
  l_s: {value: 20.00005 mm, expanded: 0.1 µm + 1e-6 L, k: 2, description: Length of the gauge block}
  Δt:
    value: 0 K
    half_width: 1 K
    distribution: rectangular
    description: Temperature of the micrometer less that of the block
