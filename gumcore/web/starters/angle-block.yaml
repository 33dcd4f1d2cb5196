# An angle block compared with an index table through an autocollimator.
gumcore: 1
title: Angle block against an index table
report:
  notice: "ILLUSTRATIVE: the readings and the uncertainties are made up."
model: e = e_table + d + δ_ac + δ_flat + δ_pyr
outputs:
  e: {unit: ″, description: deviation from the nominal angle}
inputs:
  e_table: {value: 0.05″, expanded: 0.10″, k: 2, description: Certified deviation of the table's step}
  d:
    readings: [0.42, 0.36, 0.45, 0.39, 0.38]
    unit: ″
    description: Block less table, read on the autocollimator
  δ_ac: {value: 0″, expanded: 0.10″, k: 2, description: Error of the autocollimator}
  δ_flat: {value: 0″, half_width: 0.10″, distribution: rectangular, description: Flatness of the faces}
  δ_pyr: {value: 0″, half_width: 0.05″, distribution: rectangular, description: Pyramidal error}
