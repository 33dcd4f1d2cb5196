"""Budget files: YAML or JSON text goes in, and a checked `Budget` in SI floats comes out.

Start with `budget`, which has that type, and then `assembly.assemble`, which has the steps.
`loading` is the door. In the order in which a file passes through them:

- The file. `tree` reads the text, and `checking` holds it against `schema`, with `key_advice`
  for a wrong key. `library` has the other files on which it draws.
- Its equations and numbers: `model_text`, `parameters`, and `amounts` for any one number.
- Its `inputs`. `shorthand` spells out "10 ± 0.2 mm", and `arrays` splits lists into elements.
  `entries` and `components` give the estimate. `spreads` gives the standard uncertainty, from one
  of the `widths` and one of the `distributions`.
- The rest: `correlations`, `outputs`, and the `doubts` that become warnings.

`yaml_text` goes the other way, and writes a value as a file would have it.
"""
