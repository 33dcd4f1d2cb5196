"""Each renders a document. None computes or rounds a figure, or takes a text for markup."""
