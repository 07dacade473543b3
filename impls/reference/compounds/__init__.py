"""Compound splitters."""
