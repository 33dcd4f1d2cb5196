# JCGM 101:2008, example 9.3. The three densities have no effect at first order.
# Published: δm = 1.2340 mg; u = 0.0539 mg at first order, 0.0750 mg at second order and
# 0.0754 mg by Monte Carlo, whose shortest interval is [1.0834, 1.3825] mg.
gumcore: 1
title: Mass calibration (JCGM 101 9.3)
model: δm = (m_R + δm_R)*(1 + (ρ_a - ρ_a0)*(1/ρ_W - 1/ρ_R)) - m_nom
outputs:
  δm: {unit: mg, description: conventional mass less its nominal value}
parameters:
  m_nom: 100 g
  ρ_a0: 1.2 kg/m^3
inputs:
  m_R: {value: 100000.000 mg, u: 0.050 mg, description: Reference weight}
  δm_R: {value: 1.234 mg, u: 0.020 mg, description: Small weight added for balance}
  ρ_a: {limits: [1.10, 1.30], unit: kg/m^3, distribution: rectangular, description: Air}
  ρ_W: {limits: [7000, 9000], unit: kg/m^3, distribution: rectangular, description: Weight}
  ρ_R: {limits: [7950, 8050], unit: kg/m^3, distribution: rectangular, description: Reference}
coverage: {p: 0.95}
validation: {digits: 1, interval: shortest}
