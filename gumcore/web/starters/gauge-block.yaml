# A gauge block compared mechanically with a reference block of the same nominal length L.
gumcore: 1
title: Gauge block by mechanical comparison
report:
  notice: "ILLUSTRATIVE: the readings and the uncertainties are made up."
model: e = e_s + δl_drift + d + δl_comp + δl_var - L*(α*δt + δα*Δt)
outputs:
  e: {unit: nm, description: deviation from the nominal length at 20 °C}
parameters:
  L: 50 mm
  α: 11.5e-6 1/K
inputs:
  e_s: {value: 30 nm, expanded: 30 nm, k: 2, description: Certified deviation of the reference}
  δl_drift:
    value: 0 nm
    half_width: 20 nm
    distribution: rectangular
    description: Drift of the reference since its calibration
  d: {readings: [-90, -100, -80, -90, -100], unit: nm, description: Block less reference}
  δl_comp:
    value: 0 nm
    half_width: 25 nm
    distribution: rectangular
    description: Error of the comparator
  δl_var:
    value: 0 nm
    half_width: 8 nm
    distribution: rectangular
    description: Contact away from the centre of the face
  δt:
    value: 0 K
    half_width: 0.04 K
    distribution: rectangular
    description: Temperature of the block less that of the reference
  δα:
    value: 0 1/K
    half_width: 2e-6 1/K
    distribution: triangular
    description: Expansion coefficient of the block less that of the reference
  Δt:
    value: 0 K
    half_width: 0.3 K
    distribution: rectangular
    description: Mean temperature of the blocks less 20 °C
order: 2    # δα and Δt are both zero, so they act only through their product
