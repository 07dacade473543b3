"""Questions to a stored run: who is really better, and on which examples."""
