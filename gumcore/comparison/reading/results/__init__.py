"""Turns records, which are still cells of text, into measurands with their results as numbers.

Start at `measurands.MeasurandReader`. It takes the names from `labels` and the numbers from
`figures`. Where a laboratory has several results, `replicates` averages them or `repeats` marks all
but one as repeat measurements.
"""
