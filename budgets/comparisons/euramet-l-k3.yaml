# Source: the final report of EURAMET.L-K3.2009.1 (2015), table 4.
gumcore: 1
title: EURAMET.L-K3.2009.1, angle blocks
description: >-
  The measurand is the deviation of each block's angle from its nominal angle, as the
  mean of the normal and the inverted position.
results: euramet-l-k3.csv
pilot: LNE
