"""From a budget table, in any of its usual layouts, to its printed figures."""
