"""Reads the results in one participant's own report, whose table need not name the laboratory.

Start at `interpreting.interpretations`. `tables` finds the tables and gives them a column of
laboratories, so that they are read like any other. `printed` makes rows for the pilot's table of
them, `several` puts the tables of one report together, and `answers` words what the pilot is asked.
"""
