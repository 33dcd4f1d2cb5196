# METAS's uncertainties for steel gauge blocks, in equation (1) of the final report of EUROMET.L-K1.
# Source: table 8 of that report, and table 3a for α. Published for 100 mm: u = 12 nm.
# The allowances for roughness and for wringing short blocks in table 8 are left out, as in table 9.
gumcore: 1
title: Gauge block by interferometry (METAS, EUROMET.L-K1)
report:
  notice: >
    ILLUSTRATIVE: the estimates of λ, n and t_g, and orders that make the length exactly nominal,
    are made up.
model:
  - thermal = ([20 degC] - t_g)*α*L
  - l = mean((k + F)*λ/(2*n)) + thermal + (δ_Ω + δ_s)*L + δl_A + δl_G + δl_W + Δl_φ
  - Δl = l - L
outputs:
  Δl: {unit: nm, description: deviation from the nominal length at 20 °C}
parameters:
  L: 100 mm
  λ_0: [633 nm, 543 nm]
  n_0: 1.00027
  k: = 2*n_0*L*(1 + 11.56e-6*0.05)/λ_0    # with the fraction, so that F is only its error
inputs:
  λ: {value: = λ_0, u: 3e-9, relative: true, description: Vacuum wavelength}
  F: {size: 2, value: 0, u: 0.015, description: Fringe fraction}
  n: {value: = n_0, u: 5.8e-8, description: Refractive index at both wavelengths}
  t_g: {value: 20.05 °C, u: 6 mK, description: Temperature of the block}
  α: {value: 11.56e-6 1/K, u: 0.02e-6 1/K, description: Expansion coefficient}
  δ_Ω: {value: 0, u: 0.6e-8, description: Obliquity per length}
  δ_s: {value: 0, u: 5e-9, description: Aperture correction per length}
  δl_A: {value: 0 nm, u: 3.7 nm, description: Wavefront errors}
  δl_G: {value: 0 nm, u: 1.5 nm, description: Flatness and parallelism}
  δl_W: {value: 0 nm, u: 3.5 nm, description: Wringing film}
  Δl_φ: {value: 0 nm, u: 4.2 nm, description: Phase change}
