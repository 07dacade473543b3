"""What is wrong with an output, of what kind, and how to show it."""
