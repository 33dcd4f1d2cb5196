# JCGM 100:2008, example H.1: an end gauge compared with a standard of the same nominal length.
# Published: l = 50.000838 mm, u = 32 nm (34 nm at second order), ν_eff = 16.7, k = 2.92.
# The published U of 93 nm is k times the rounded u. Unrounded figures give 92.5 nm.
gumcore: 1
title: End gauge (GUM H.1)
model: l = l_S + d - l_S*(δα*θ + α_S*δθ)
outputs:
  l: {unit: nm, description: length at 20 °C}
inputs:
  l_S: {value: 50.000623 mm, expanded: 75 nm, k: 3, dof: 18, description: Length of the standard}
  d:
    description: Measured difference
    value: 215 nm
    components:
      - {name: repeatability, u: = 13/sqrt(5), dof: 24, type: A}    # pooled s, five readings
      - {name: random, expanded: 10 nm, k: 2.57, dof: 5}
      - {name: systematic, expanded: 20 nm, k: 3, reliability: 25 %}
  α_S:
    description: Expansion coefficient of the standard
    group: thermal
    value: 11.5e-6 1/K
    half_width: 2e-6 1/K
    distribution: rectangular
  θ:
    description: Temperature of the test bed less 20 °C
    group: thermal
    value: -0.1 K
    components:
      - {name: mean, u: 0.2 K}
      - {name: cycling, half_width: 0.5 K, distribution: arcsine}
  δα:
    description: Difference of the expansion coefficients
    group: thermal
    value: 0 1/K
    half_width: 1e-6 1/K
    distribution: rectangular
    reliability: 10 %
  δθ:
    description: Difference of the temperatures
    group: thermal
    value: 0 K
    half_width: 0.05 K
    distribution: rectangular
    reliability: 50 %
coverage: {p: 0.99}
