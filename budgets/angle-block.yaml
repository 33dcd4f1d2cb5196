# An angle block compared with an index table through an autocollimator.
# The model is that of SIM.L-K3.2008, final report, section 8.1. The uncertainties are NIST's in
# its table 8, which combine to the published 0.107″.
gumcore: 1
title: Angle block against an index table (SIM.L-K3)
report:
  notice: >
    ILLUSTRATIVE: the two readings are made up, so as to give NIST's result of 0.41″ for the 5°
    block.
model:
  - α = ζ - ξ
  - Δα = α - nominal + δA_F + δA_P + δA_E
outputs:
  Δα: {unit: ″, description: deviation from the nominal angle}
parameters:
  nominal: 5°
inputs:
  ζ: {value: = nominal, u: 0.013″, group: instruments, description: Reading of the index table}
  ξ: {value: -0.41″, u: 0.08″, group: instruments, description: Reading of the autocollimator}
  δA_F: {value: 0″, u: 0.06″, group: block, description: Flatness of the faces}
  δA_P: {value: 0″, u: 0.02″, group: block, description: Pyramidal error}
  δA_E: {value: 0″, u: 0.03″, group: block, description: Eccentricity of the set-up}
coverage: {k: 2}
cmc: {service: 3.4.1, quantity: included angle, method: index table and autocollimator}
