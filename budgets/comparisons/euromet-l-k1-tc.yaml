# Source: the final report of EUROMET.L-K1, without the results that were withdrawn from it.
# Two dates differ from its schedule: SMU is 2000-09 (printed as 1999), and OMH, printed as April
# and May 2000, is 2000-05. With those, the published figures follow.
gumcore: 1
title: EUROMET.L-K1, tungsten carbide gauge blocks
description: >-
  The measurand is the deviation of each gauge block's central length from its nominal
  length. The blocks were measured by interferometry.
results: euromet-l-k1-tc.csv
reference: mean
u_reference: spread
exclude: grubbs
drift: linear
doe: independent
