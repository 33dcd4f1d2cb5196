"""Tables as people save them: cells with their positions, and the numbers in them."""
