# A line scale measured with a laser interferometer, for a line at any position L.
#     gumcore eval line-scale.yaml --over "L=1 mm..1000 mm"
# The model and the figures are Justervesenet's in EUROMET project 530, final report (2000), which
# gives them at 1 m only.
gumcore: 1
title: Line scale, any position
report:
  notice: >
    ILLUSTRATIVE: the source gives figures at 1 m only. It is assumed here that the reading, the
    pitch of the carriage, and the uncertainties of the interferometer's calibration and of the
    alignment grow in proportion to L, and that the others do not.
model:
  - abbe = Δφ*D
  - thermal = (t - [20 degC])*α*L
  - ΔY = p + δL_sym + δL_focus + (δ_laser + δ_xy)*L + abbe - thermal
outputs:
  ΔY: {unit: µm, description: deviation from the nominal position}
parameters:
  L: 1000 mm
  D: 30 mm    # Abbe offset
  # Replace these two with what you measure at L. They give the report's figures at 1 m.
  p_read: = -2.11e-6*L
  Δφ_read: = [56 µrad]*L/[1000 mm]
inputs:
  p: {value: = p_read, u: 0.11 µm, dof: 63, type: A, group: lines, description: Reading less L}
  δL_sym: {value: 0 µm, u: 0.20 µm, distribution: rectangular, group: lines, description: Symmetry}
  δL_focus: {value: 0 µm, u: 0.36 µm, group: lines, description: Focus}
  δ_laser: {value: 0 µm/m, u: 0.20 µm/m, description: Calibration of the interferometer}
  δ_xy: {value: 0 µm/m, u: 0.10 µm/m, distribution: rectangular, description: Alignment}
  Δφ: {value: = Δφ_read, u: 2 µrad, distribution: rectangular, description: Pitch of the carriage}
  t: {value: 20 °C, u: 0.03 K, distribution: rectangular, description: Temperature of the scale}
  α: {value: 8.69e-6 1/K, u: 1e-6 1/K, distribution: rectangular, description: Expansion coefficient}
order: 2    # at 20 °C, α acts only through its product with the temperature
cmc: {service: 2.3.1, quantity: line spacing, method: laser interferometer and microscope}
