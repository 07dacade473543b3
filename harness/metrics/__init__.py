"""Counts that add, the metrics made of them, and their uncertainty."""
