# Justervesenet's budget for a 1 m line scale, measured with a laser interferometer.
# Source: EUROMET project 530, final report (2000).
# Published: ΔY = -0.43 µm, u = 0.55 µm, U = 1.15 µm at k = 2.08.
# That k rests on ν_eff = 33, but the report gives ν for the reading alone, so k is fixed here.
# At ΔT = 0 the sensitivity to α is zero. The report's row for α is the second-order term
# u(α) u(ΔT) L, which is 0.03 µm; the report prints 0.05 µm.
gumcore: 1
title: Line scale, 1 m (JV, EUROMET 530)
model: ΔY = p + δL_sym + δL_HP + Δφ*D + δL_xy + δL_focus - ΔT*α*L
outputs:
  ΔY: {unit: µm, description: deviation from 1 m}
parameters:
  L: 1 m
  D: 30 mm    # Abbe offset
inputs:
  p: {value: -2.11 µm, u: 0.11 µm, dof: 63, type: A, aliases: p1 - p0, description: Reading p1 - p0 less 1 m}
  δL_sym: {value: 0 µm, u: 0.20 µm, distribution: rectangular, description: Symmetry of the lines}
  δL_HP: {value: 0 µm, u: 0.20 µm, description: Calibration of the interferometer}
  Δφ: {value: 0.056 mm/m, u: 0.002 mm/m, distribution: rectangular, description: Pitch of the carriage}
  δL_xy: {value: 0 µm, u: 0.10 µm, distribution: rectangular, description: Alignment of the movement}
  δL_focus: {value: 0 µm, u: 0.36 µm, description: Focus}
  ΔT: {value: 0 K, u: 0.03 K, distribution: rectangular, description: Temperature less 20 °C}
  α: {value: 8.69e-6 1/K, u: 1e-6 1/K, distribution: rectangular, description: Expansion coefficient}
order: 2
coverage: {k: 2.08}
