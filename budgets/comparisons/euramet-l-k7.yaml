# Source: the final report of EURAMET.L-K7.2014.
# LNE's result at 260 mm stands as transcribed, -1.731 µm. The published reference value and
# degrees of equivalence there need -1.768 µm.
gumcore: 1
title: EURAMET.L-K7.2014, line scale
description: >-
  The measurand is the distance from the reference line of the scale to each of 39 other
  lines, centre to centre. A result is its deviation from the nominal distance.
results: euramet-l-k7.csv
