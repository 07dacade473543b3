"""Two analyses of one text, aligned as in the CoNLL 2018 shared task. Offsets count only what is not white space."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from harness.formats.conllu import Sentence
from harness.protocol import Span


class PlacedWord(NamedTuple):
    """A word with the span of its token, and whether that token has other words too."""

    form: str
    lemma: str
    start: int
    end: int
    shares_token: bool


class Analysis(NamedTuple):
    """A text without its white space, and the places of its sentences, tokens and words."""

    characters: str
    sentences: list[Span]
    tokens: list[Span]
    words: list[PlacedWord]


def analyse(sentences: Iterable[Sentence], position: int = 0) -> Analysis:
    """The spans of `sentences`, and of their tokens and words, in a text where they start at `position`."""
    forms, spans, tokens, words = [], [], [], []
    for sentence in sentences:
        start = position
        for span, parts in sentence.tokens():
            forms.append(form := squeezed(span.of(sentence.text)))
            tokens.append(token := Span(position, position := position + len(form)))
            words += [PlacedWord(word.form, word.lemma, *token, len(parts) > 1) for word in parts]
        spans.append(Span(start, position))
    return Analysis("".join(forms), spans, tokens, words)


def squeezed(text: str) -> str:
    """`text` without its white space."""
    return "".join(text.split())


def align(gold: Sequence[PlacedWord], found: Sequence[PlacedWord]) -> Iterator[tuple[int, int]]:
    """The positions of the words that match: by their spans or, where a token has several words, by their forms."""
    i = j = 0
    while i < len(gold) and j < len(found):
        left, right = gold[i], found[j]
        if left.shares_token or right.shares_token:
            end = (left if left.shares_token else right).end
            i += not left.shares_token and left.start < right.start
            j += not right.shares_token and right.start < left.start
            next_i, next_j = _past(end, gold, found, i, j)
            # The shared task's scorer compares by `lower()`, and our figures must equal its own.
            forms = ([word.form.lower() for word in words] for words in (gold[i:next_i], found[j:next_j]))
            yield from ((i + a, j + b) for a, b in _common_subsequence(*forms))
            i, j = next_i, next_j
        elif (left.start, left.end) == (right.start, right.end):
            yield i, j
            i, j = i + 1, j + 1
        else:
            i, j = (i + 1, j) if left.start <= right.start else (i, j + 1)


def _past(end: int, gold: Sequence[PlacedWord], found: Sequence[PlacedWord], i: int, j: int) -> tuple[int, int]:
    """Where both sides leave a stretch, which grows by every multiword token that starts inside it."""
    while any(
        word.start < end if word.shares_token else word.end <= end for word in (*gold[i : i + 1], *found[j : j + 1])
    ):
        if j == len(found) or (i < len(gold) and gold[i].start <= found[j].start):
            word, i = gold[i], i + 1
        else:
            word, j = found[j], j + 1
        end = max(end, word.end * word.shares_token)
    return i, j


def _common_subsequence(first: list[str], second: list[str]) -> Iterator[tuple[int, int]]:
    longest = [[0] * (len(second) + 1) for _ in range(len(first) + 1)]
    for a in reversed(range(len(first))):
        for b in reversed(range(len(second))):
            longest[a][b] = max(longest[a + 1][b + 1] + (first[a] == second[b]), longest[a + 1][b], longest[a][b + 1])
    a = b = 0
    while a < len(first) and b < len(second):
        if first[a] == second[b]:
            yield a, b
            a, b = a + 1, b + 1
        else:
            a, b = (a + 1, b) if longest[a][b] == longest[a + 1][b] else (a, b + 1)
