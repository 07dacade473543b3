"""Edit distances and spelling correction."""
