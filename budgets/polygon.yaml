# The pitch angles of a 12-sided optical polygon, each compared with a step of an index table.
# The twelve must add up to 360°, so what is left over is shared out among them. That removes any
# error common to all, and shrinks the errors that are independent from pitch to pitch.
# Flatness and pyramidal errors belong to faces. Each enters the pitches on both sides of its face,
# with opposite signs, so closure cannot shrink it, and it correlates those two pitches.
# The model for one angle is that of SIM.L-K3.2008, final report, section 8.1, and the
# uncertainties are NIST's in its table 7. Those are for a pitch, so each of its faces has 1/√2.
# For another number of faces, change the readings and each size.
gumcore: 1
title: Optical polygon, 12 faces, with closure
report:
  notice: >
    ILLUSTRATIVE: the readings and the closure step are made up, and it is assumed that faces,
    like pitches, are independent.
model:
  - nominal = [360°]/size(ξ)
  - face = δA_F + δA_P
  - measured = (nominal + δζ) - ξ + (roll(face, -1) - face) + δA_E
  - misclosure = sum(measured) - [360°]
  - Δα = measured - misclosure/size(ξ) - nominal
outputs:
  Δα: {unit: ″, description: deviation of the pitch angle}
inputs:
  ξ:
    description: Reading of the autocollimator, for faces 1-2, 2-3, … 12-1
    value: [0.21, -0.28, -0.32, 0.03, -0.08, 0.35, 0.50, -0.08, 0.37, -0.79, 0.20, 0.11]
    u: = Q(0.025, 0.041)    # the autocollimator, and repeatability
    unit: ″
  δζ: {size: 12, value: 0″, u: 0.003″, description: Step of the index table}
  δA_F: {size: 12, value: 0″, u: 0.03″/sqrt(2), description: Flatness of each face}
  δA_P: {size: 12, value: 0″, u: 0.012″/sqrt(2), description: Pyramidal error of each face}
  δA_E: {size: 12, value: 0″, u: 0.004″, description: Eccentricity of the set-up}
