"""The measurement model: the text of equations goes in, and a graph of operations comes out.

Start with `graph`, which is all that propagation and Monte Carlo see, and then `scope`, which
builds it. In the order in which a text passes through them:

- Reading. `units` and `quantities` read "5 mm", `notation` reads "10.0 ± 0.2 mm" and
  "Q[28 nm, 0.35e-6 L]", and `syntax` reads an equation.
- Building. `scope` gives names their meaning, and hands operators to `arithmetic` and calls to
  `functions`, which includes `air_functions` and `fringe_functions`. `calls` applies both to
  arrays. All of them come down to the few `operations` of the graph.
- Checking. `kinds` follows the dimension of every term. `temperatures`, `angles` and
  `conversions` find the slips that a dimension does not show, and `sum_doubts` looks for the last
  two among terms that are added.
- Differentiating. `derivatives` gives the sensitivity coefficients, `curvature` the second-order
  terms, and `formulas` the coefficients as text.
"""
