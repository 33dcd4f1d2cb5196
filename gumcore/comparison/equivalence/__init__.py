"""Degrees of equivalence, and all that is reported with them.

A measurand's final fit goes in, and its `MeasurandResult` comes out. Start at `statement`.
`summaries` and `doubts` then look at all the measurands together.
"""
