"""Tokenised text, a sentence a line, whose words may have tags after a slash as in the Brown corpus."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from harness.formats.files import TextFile

_MARKERS = frozenset({"<s>", "</s>", "<S>", "</S>"})


def read_word_lines(file: TextFile, is_tagged: bool) -> Iterator[tuple[int, tuple[str, ...]]]:
    """The words of each sentence of `file`, with its line. `is_tagged` drops what follows a word's last slash.

    >>> list(read_word_lines(TextFile("ca01", "\\n1/2/cd cup/nn\\n"), is_tagged=True))
    [(2, ('1/2', 'cup'))]
    """
    for number, line in file.lines():
        words = [word.rpartition("/")[0] or word for word in line.split()] if is_tagged else line.split()
        yield from ((number, sentence) for sentence in without_markers(words))


def without_markers(words: Sequence[str]) -> list[tuple[str, ...]]:
    """The sentences in `words`. `<s>` and `</s>` only mark where they start and end.

    >>> without_markers("<s> <s> it rains </s> <s> go </s>".split())
    [('it', 'rains'), ('go',)]
    """
    if _MARKERS.isdisjoint(words):
        return [tuple(words)] if words else []
    return [tuple(run) for is_marker, run in groupby(words, _MARKERS.__contains__) if not is_marker]
