"""The budget's task. Start at `task`.

- `form` gives the rows of a text. `edits` makes a change in them, through `rows`, `paste` and
  `usual`.
- `faults` says why there is no result, in the form's `words`. `figures` fills the rows from one.
- `extras` has what stays out of sight until it is asked for, such as sweeps, sets and fits.
"""
