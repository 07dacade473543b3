"""Tokenised text, a sentence a line, whose words may have tags after a slash as in the Brown corpus."""

from collections.abc import Iterator

from harness.formats.files import TextFile


def read_word_lines(file: TextFile, is_tagged: bool) -> Iterator[tuple[int, tuple[str, ...]]]:
    """
    >>> list(read_word_lines(TextFile("ca01", "\\n1/2/cd cup/nn\\n"), is_tagged=True))
    [(2, ('1/2', 'cup'))]
    """
    for number, line in file.lines():
        if words := line.split():
            yield number, tuple(word.rpartition("/")[0] or word for word in words) if is_tagged else tuple(words)
