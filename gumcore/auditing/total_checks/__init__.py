"""The checks of a budget's totals. Checked rows go in, and a `Verdict` with findings comes out.

`summed_rows` decides which rows count, and `combined.totals_of` gives their u and ν_eff. Start at
`claims.check_claims`, which then takes the printed totals in turn: u (`combined`), ν_eff (`dof`),
k (`coverage`) and U (`expanded`).
"""
