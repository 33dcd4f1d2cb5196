# Imported from "machine.txt", a configuration of the NIST Uncertainty Machine.
# Its settings are options of gumcore eval: --trials 1000000 --seed 5
# The seed repeats a run here, but not the other tool's draws.
gumcore: 1
title: machine

model:
  - z = a_x^2
  - y = z*log(b)

outputs:
  y: {}

inputs:
  # It was called a.x.
  a_x: {limits: [1, 3], distribution: rectangular}
  b: {value: 5, u: 0.1, dof: 6, distribution: t-by-sd}

coverage: {p: 0.95}  # without this line, p is 0.9545
