# A file of format 1, with made-up figures. It must open unchanged in every later release, so never edit it.
gumcore: 1
title: One gauge block
report: {number: Draft A}
results:
  - [Laboratory, Nominal / mm, Deviation / nm, u / nm, dof, File]
  - [A, 100, "12,5", 8, 20, a.docx]
  - [A, 100, "13,5", 8, 20, a.docx]
  - [B, 100, 20, 10, "", submitted.csv]
  - [C, 100, 5, 9, 12, c.pdf]
  - [D, 100, 54, 12, "", d.xlsx]
  - [E, 100, 16, 11, "", e.xlsx]
replicates: mean
reference: dersimonian-laird
u_reference: knapp-hartung
participants:
  B:
    submitted: {file: submitted.csv, columns: {u: Std}}
  C: {cmc: 20 nm}
