"""The documents of an evaluated budget (`evaluation`) and of a sweep (`sweep`).

Start with `evaluation.py`, which lists the sections. `conclusion` has the result and the sentence
for a certificate, `table` the budget table of a report, and `screen_table` its shorter form.
"""
