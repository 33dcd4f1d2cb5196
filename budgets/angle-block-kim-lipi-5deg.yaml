# KIM-LIPI's budget for a 5° angle block, measured on a self-calibrating rotary table with an
# autocollimator. Source: EURAMET.L-K3.2009.1, final report (2015), table 4 and appendix 9.2.2.
# Published: -0.29″, u = 0.135″, ν_eff = 399, U = 0.27″ at k = 2.
gumcore: 1
title: Angle block, 5° (KIM-LIPI)
model: >
  d = reading + encoder + calibration + readability + inversion
      + c_flatness*flatness + c_pyramid*pyramid + c_eccentricity*eccentricity
outputs:
  d: {unit: ″, description: deviation from the nominal angle}
parameters:
  c_flatness: 0.35 ″/µm
  c_pyramid: 0.05
  c_eccentricity: 0.05 ″/mm
inputs:
  reading:
    description: Mean of ten readings
    value: -0.29″
    u: = [0.11″]/sqrt(10)
    type: A
    distribution: t
    dof: 9
  encoder:
    description: Compensation of the rotary encoder
    group: instruments
    value: 0″
    half_width: 0.1″
    distribution: rectangular
    dof: 200
  calibration:
    description: Calibration of the autocollimator
    group: instruments
    value: 0″
    expanded: 0.19″
    k: 2
    dof: 200
  readability:
    description: Readability of the autocollimator
    group: instruments
    value: 0″
    half_width: 0.05″
    distribution: rectangular
    dof: 1000
  inversion:
    # The report prints the half-width rounded, as 0.09″, so its u is used.
    description: Difference between the normal and the inverted position
    group: block
    value: 0″
    u: 0.0519″
    distribution: rectangular
    dof: 50
  # The report prints ν = 13 for the next three, and computes with the 12.5 that 20 % gives.
  flatness:
    description: Flatness of the measuring faces
    group: block
    value: 0 µm
    half_width: 0.08 µm
    distribution: rectangular
    reliability: 20 %
  pyramid:
    description: Pyramidal error of the measuring faces
    group: block
    value: 0″
    half_width: 1″
    distribution: rectangular
    reliability: 20 %
  eccentricity:
    description: Eccentricity of the block on the table
    group: block
    value: 0 mm
    half_width: 0.2 mm
    distribution: rectangular
    reliability: 20 %
coverage: {k: 2}
