"""Reading a word list that is written as text in the source."""


def word_set(written: str) -> frozenset[str]:
    """The words of `written`, which has white space between them."""
    return frozenset(written.split())
