# Source: the final report of EURAMET.L-K3.2009.1 (2015), table 4.
gumcore: 1
title: EURAMET.L-K3.2009.1, angle blocks
results: euramet-l-k3.csv
pilot: LNE
