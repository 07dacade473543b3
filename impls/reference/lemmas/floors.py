"""Two baseline lemmatisers: copying each word, and remembering its commonest lemma."""

from collections.abc import Sequence

from impls.reference._learning.commonest import CommonestLabel

__all__ = ["Copy", "MostFrequent"]


class Copy:
    """A trivial baseline that takes each word as its own lemma."""

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the words of each sentence unchanged."""
        return [list(words) for words in sentences]


class MostFrequent(CommonestLabel):
    """Gives each word the lemma that it most often had in training, ignoring case and tags."""
