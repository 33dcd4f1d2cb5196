"""Checks a participant's printed budget. Only what no rounding can explain is a finding."""
