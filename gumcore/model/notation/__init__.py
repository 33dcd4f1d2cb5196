"""The notations of certificates, data sheets and scopes of accreditation.

A text goes in, and its numbers come out with their units. Budgets, comparisons and claims all come
here. `plus_minus` reads "10.0 ± 0.2 mm", `products` reads "0.1/sqrt(3) mm", and `ranges` reads
"1 mm..2 mm".

For an uncertainty such as Q[28 nm, 0.35e-6 L], start with `quantity_equations`. Its steps are
`spelling`, then `variables` to find the L, `terms` to multiply out, and `numerical_form` for the
older (3 + 1.1 L) µm.
"""
