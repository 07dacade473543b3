"""Subword learners and segmenters."""
