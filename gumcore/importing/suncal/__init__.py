"""A file of Suncal, as a draft for each of its calculations of uncertainty.

Start at `calculations`, which has `functions` read the outputs, and `inputs` the inputs with their
`components`. `fields` takes the keys from the YAML, and `units` respells the units. What the format
leaves open follows the results of Suncal 1.7.1.
"""
