"""Budget files: from text to checked inputs and a measurement model."""
