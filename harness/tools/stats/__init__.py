"""`stats`: the size and the vocabulary of a user's corpus."""
