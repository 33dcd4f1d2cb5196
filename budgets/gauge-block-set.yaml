# A set of 122 steel gauge blocks, each compared with the reference block of the same length. The
# model follows example S4 of EA-4/02. The figures here are those of one block; the table has all.
#     gumcore eval gauge-block-set.yaml --each gauge-block-set.csv
#     gumcore eval gauge-block-set.yaml --each gauge-block-set.csv --certificate set.pdf
gumcore: 1
title: Set of 122 gauge blocks by mechanical comparison
description: >
  Each block is compared five times, at its centre, with the reference block of the same nominal
  length. The reference's deviation and its expanded uncertainty are those of its certificate.
report:
  notice: "ILLUSTRATIVE: the readings and all other figures are made up."
  laboratory: Example length laboratory
  author: Calibration technician
  number: EXAMPLE-001
  date: 2026-03-09
certificate:    # all made up too. --identity "approver=…" replaces a field.
  address: 1 Example Road, Exampletown
  country: ZZ    # a code that ISO 3166-1 gives to no country
  customer: Example workshop
  customer_address: 2 Example Road, Exampletown
  item: Set of 122 steel gauge blocks, 0.5 mm to 100 mm
  serial: Set B, blocks B001 to B122
  calibrated: 2026-03-02
  calibrated_until: 2026-03-06
  place: laboratory
  method: >
    Each block was compared five times, at its centre, with a steel reference block of the same
    nominal length L, in a mechanical comparator.
  conditions: The blocks were between 20.0 °C and 20.2 °C. The results refer to 20 °C.
  traceability: The reference blocks were calibrated by interferometry, in terms of the SI metre.
  approver: Head of laboratory
model: e = e_S + δe_D + d + δd - L*(α*δt + δα*Δt) - δl_V
outputs:
  e:
    unit: nm
    description: deviation of the central length from nominal at 20 °C
    # The customer's tolerance. It is not that of a grade of any standard.
    tolerance: {mpe: "= [150 nm] + 2e-6*L", rule: guard-band}
parameters:
  L: 50 mm
  α: 11.5e-6 1/K
inputs:
  e_S: {value: 20 nm, expanded: 25 nm, k: 2, description: Deviation of the reference}
  δe_D: {value: 0 nm, u: "Q[6 nm, 0.1e-6 L]", description: Its drift since calibration}
  d: {readings: [-94, -88, -97, -91, -90], unit: nm, description: Difference from the reference}
  δd: {value: 0 nm, u: 12 nm, description: Comparator}
  δt: {value: 0 K, u: 0.02 K, description: Temperature difference of the two blocks}
  δα: {value: 0 1/K, half_width: 1e-6 1/K, distribution: triangular,
       description: Difference of their expansion coefficients}
  Δt: {value: 0.1 K, half_width: 0.1 K, distribution: rectangular,
       description: Their mean temperature less 20 °C}
  δl_V: {value: 0 nm, half_width: 7 nm, distribution: rectangular, description: Off-centre contact}
coverage: {k: 2}
validation: {digits: 1}
