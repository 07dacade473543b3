"""Adapters for spaCy."""
