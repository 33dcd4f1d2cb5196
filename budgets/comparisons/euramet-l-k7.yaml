# Source: the final report of EURAMET.L-K7.2014.
# LNE's result at 260 mm stands as transcribed, -1.731 µm. The published reference value and
# degrees of equivalence there need -1.768 µm.
gumcore: 1
title: EURAMET.L-K7.2014, line scale
results: euramet-l-k7.csv
