"""The checks that need more than the table. An `Examined` budget goes in, and findings come out.

- `model` holds the rows against the protocol's equation. Start at its `check_against_model`.
- `reported` holds the total against the u that the laboratory reported in a comparison.
- `peers` holds each source against the same source of the other participants.
"""
