# The distance between two lines of a scale, measured with a laser interferometer and a microscope.
gumcore: 1
title: Line scale against a laser interferometer
report:
  notice: "ILLUSTRATIVE: the readings and the uncertainties are made up."
model: e = d + δl_line + δl_Abbe + L*(δ_laser + δ_air - α*Δt)
outputs:
  e: {unit: µm, description: deviation from the nominal distance at 20 °C}
parameters:
  L: 300 mm
inputs:
  d: {readings: [0.82, 0.74, 0.91, 0.79, 0.86], unit: µm, description: Reading less L}
  δl_line:
    value: 0 µm
    half_width: 0.15 µm
    distribution: rectangular
    description: Finding the centres of the lines
  δl_Abbe: {value: 0 µm, half_width: 0.1 µm, distribution: rectangular, description: Abbe error}
  δ_laser: {value: 0 µm/m, expanded: 0.04 µm/m, k: 2, description: Wavelength in vacuum}
  δ_air:
    value: 0 µm/m
    half_width: 0.3 µm/m
    distribution: rectangular
    description: Correction for the refractive index of air
  α:
    value: 8.5e-6 1/K
    half_width: 1e-6 1/K
    distribution: rectangular
    description: Expansion coefficient of the scale
  Δt: {value: 0.10 K, expanded: 0.04 K, k: 2, description: Temperature of the scale less 20 °C}
