"""Lemmatisers."""
