"""From the files that participants sent to the rows and the budgets of a comparison.

Paths go in. Start at `proposal.propose`, which says whose each file is and what it holds. `sent`
reads one file, `owners` tells a laboratory from the name of a file, `measurands` finds names
that may mean the same, and `budgets` gives each budget its measurands. Nothing here is final: the
pilot sees the proposal, and corrects it.
"""
