"""The checks that need more than the table. An `Examined` budget goes in, and findings come out.

- `model` holds the rows against the protocol's equation; start at its `check_against_model`. It
  uses `matching` for the input that a row stands for, `estimates` for the participant's own
  values, `derivatives` for the model at those values, and `sensitivities` for each row's.
- `reported` holds the total against the u that the laboratory reported in a comparison.
- `peers` holds each source against the same source of the other participants.
"""
