"""Weather and load, from files or from a description, as one validated year."""
