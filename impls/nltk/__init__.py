"""Adapters for NLTK."""
