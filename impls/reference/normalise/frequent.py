"""The usual baseline: each word gets the standard form that it most often had in training."""

from impls.reference._learning.commonest import CommonestLabel

__all__ = ["MostFrequent"]


class MostFrequent(CommonestLabel):
    """Gives each word the standard form that it most often had in training, ignoring case and context."""
