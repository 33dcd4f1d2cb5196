# Source: the final report of SIM.L-K3.2008. Its En is d/u(d) with a limit of 2, so twice ours.
gumcore: 1
title: SIM.L-K3.2008, angle blocks, normal position
description: >-
  The measurand is the deviation of each block's angle from its nominal angle.
results: sim-l-k3-blocks-normal.csv
pilot: INMETRO
exclude: en
