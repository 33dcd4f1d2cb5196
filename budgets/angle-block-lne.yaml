# LNE's budget for angle blocks, measured on its reference platen with an autocollimator.
# Source: EURAMET.L-K3.2009.1, final report (2015), appendix 9.1; the value is that of the 30° block.
# Published: u = 0.10″, ν_eff = 238, U = 0.20″. The rows give u = 0.0967″ and ν_eff = 263, and the
# published U is twice the rounded u.
# The report also considers faces that are flat only to 0.6 µm: --set "flatness=0.6 µm".
gumcore: 1
title: Angle block (LNE)
model: d = reading + sqrt(2)*platen + encoders + bias + δA_F + δA_P + δA_E
outputs:
  d: {unit: ″, description: deviation from the nominal angle}
parameters:
  flatness: 0.25 µm
inputs:
  reading: {value: -0.36″, u: 0.03″, dof: 200, description: Reading with its repeatability}
  platen: {value: 0″, u: 0.01″, dof: 200, description: Correction of the platen at two positions}
  encoders: {value: 0″, u: 0.004″, dof: 200, description: Reading of the two encoders}
  bias: {value: 0″, u: 0.01″, dof: 200, description: Bias of the autocollimator}
  δA_F: {value: 0″, u: "= [0.09″]*flatness/[0.25 µm]", dof: 200, description: Flatness of the faces}
  δA_P: {value: 0″, u: 0.004″, dof: 200, description: Pyramidal error}
  δA_E: {value: 0″, u: 0.004″, dof: 200, description: Eccentricity}
coverage: {k: 2}
