# The refractive index of air by Ciddor's equation and by NIST's form of Edlén's.
# NIST's Engineering Metrology Toolbox gives 1.000271373 by Ciddor at these conditions.
gumcore: 1
title: Refractive index of air
report:
  notice: >
    ILLUSTRATIVE: the uncertainties are made up.
model:
  - n = n_ciddor(λ, t, p, h, x_CO2) + δn
  - n_Edlén = n_edlen(λ, t, p, h) + δn
parameters:
  λ: 633 nm    # in vacuum
  t_0: 20 °C
  p_0: 101.325 kPa
  h_0: 50 %
inputs:
  t: {value: = t_0, u: 0.02 K, description: Temperature}
  p: {value: = p_0, u: 10 Pa, description: Pressure}
  h: {value: = h_0, u: 2 %, description: Relative humidity}
  x_CO2: {value: 450 ppm, u: 50 ppm, description: Mole fraction of carbon dioxide}
  δn: {value: 0, u: 1e-8, description: The equation itself}
