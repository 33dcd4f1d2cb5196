"""From a table of results, in any of its usual layouts, to measurands."""
