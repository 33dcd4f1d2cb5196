# EURAMET.L-K3.2009.1 again, with each uncertainty taken from the participant's budget and not from
# the rounded figure in the table. Monte Carlo then checks the degrees of equivalence.
gumcore: 1
title: EURAMET.L-K3.2009.1, with the participants' budgets
description: >-
  The measurand is the deviation of each block's angle from its nominal angle, as the
  mean of the normal and the inverted position.
results: euramet-l-k3.csv
pilot: LNE
participants:
  LNE:
    budget: ../angle-block-lne.yaml
  KIM-LIPI:
    budget:
      10 arcsec: ../angle-block-kim-lipi-10arcsec.yaml
      5 arcmin: ../angle-block-kim-lipi-5arcmin.yaml
      30 arcmin: ../angle-block-kim-lipi-30arcmin.yaml
      5 deg: ../angle-block-kim-lipi-5deg.yaml
      30 deg: ../angle-block-kim-lipi-30deg.yaml
