"""The pictures of a comparison. `gumcore.plots` gives them by their names, which must stay."""
