"""Adapters for SentencePiece."""
