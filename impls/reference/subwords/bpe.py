"""Byte-pair encoding over characters (Sennrich, Haddow and Birch, 2016).

Merges stay inside words. Each word ends in a symbol of its own, so that a final *er* can differ from the one in
*era*. Textbooks write that symbol `_`; here it is a space, which no word can contain. Among pairs that are equally
frequent, the one that comes first in the corpus wins.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from harness.protocol import Example, Unknown

__all__ = ["BPE", "END", "Segmenter", "learn_merges"]

END = " "

Pair = tuple[str, str]


def learn_merges(word_counts: Mapping[str, int]) -> Iterator[Pair]:
    """Merges, best first, until every word is one symbol.

    >>> merges = learn_merges({"low": 5, "lowest": 2, "newer": 6, "wider": 3, "new": 2})
    >>> [next(merges) for _ in range(4)]
    [('e', 'r'), ('er', ' '), ('n', 'e'), ('ne', 'w')]
    """
    corpus = _Corpus(word_counts)
    queue = [corpus.priority(pair) for pair in corpus.counts]
    heapq.heapify(queue)
    while queue:
        negated_count, _, pair = heapq.heappop(queue)
        if -negated_count == corpus.counts[pair]:
            yield pair
            changed = corpus.merge(pair)
        else:  # a pair that lost occurrences is put in its place only when it comes up
            changed = {pair}
        for other in changed:
            if corpus.counts[other]:
                heapq.heappush(queue, corpus.priority(other))


class _Corpus:
    """The distinct words end to end, as a linked list of symbols, with each pair's count and places.

    A symbol is kept at the place of its first character, and an empty string stands between words. A merge
    touches only the places of its pair and their neighbours, however long the words are.
    """

    def __init__(self, word_counts: Mapping[str, int]) -> None:
        self._symbols = ["", *(symbol for word in word_counts for symbol in (*word, END, ""))]
        self._weights = [0, *(count for word, count in word_counts.items() for _ in range(len(word) + 2))]
        self._previous = list(range(-1, len(self._symbols) - 1))
        self._places: defaultdict[Pair, set[int]] = defaultdict(set)
        self.counts: defaultdict[Pair, int] = defaultdict(int)
        for place, pair in enumerate(pairwise(self._symbols)):
            if all(pair):
                self._places[pair].add(place)
                self.counts[pair] += self._weights[place]

    def priority(self, pair: Pair) -> tuple[int, int, Pair]:
        return -self.counts[pair], min(self._places[pair]), pair

    def merge(self, pair: Pair) -> set[Pair]:
        """Join the pair wherever it occurs. Returns the pairs that this creates."""
        left, right = pair
        joined, created = left + right, set()
        places = self._places[pair]
        for place in sorted(places):
            if place not in places:  # in "aaa", the first merge uses up the second pair
                continue
            before, after = self._previous[place], place + len(joined)
            if neighbour := self._symbols[before]:
                created.add(self._replace((neighbour, left), before, (neighbour, joined), before))
            if neighbour := self._symbols[after]:
                created.add(self._replace((right, neighbour), place + len(left), (joined, neighbour), place))
            self._symbols[place] = joined
            self._previous[after] = place
        self.counts[pair] = 0
        places.clear()
        return created

    def _replace(self, old: Pair, old_place: int, new: Pair, new_place: int) -> Pair:
        weight = self._weights[new_place]
        self.counts[old] -= weight
        self._places[old].remove(old_place)
        self.counts[new] += weight
        self._places[new].add(new_place)
        return new


class Segmenter:
    """Applies merges in the order in which they were learned.

    >>> Segmenter([("e", "r"), ("er", END), ("l", "o"), ("lo", "w")]).segment("lower")
    ['low', 'er ']
    """

    def __init__(self, merges: Iterable[Pair]) -> None:
        self._ranks: dict[Pair, int] = {}
        for rank, pair in enumerate(merges):
            self._ranks.setdefault(pair, rank)

    def segment(self, word: str) -> list[str]:
        rank_of = self._ranks.get
        symbols = [*word, END, ""]  # each at the place of its first character; "" once merged away
        previous = list(range(-1, len(word) + 1))
        queue = [(rank, place) for place, rank in enumerate(map(rank_of, pairwise(symbols))) if rank is not None]
        heapq.heapify(queue)
        while queue:
            rank, place = heapq.heappop(queue)
            left = symbols[place]
            right = symbols[place + len(left)]
            if rank_of((left, right)) != rank:  # one of the two has been merged since
                continue
            symbols[place] = joined = left + right
            symbols[place + len(left)] = ""
            before, after = previous[place], place + len(joined)
            previous[after] = place
            if (rank_before := rank_of((symbols[before], joined))) is not None:
                heapq.heappush(queue, (rank_before, before))
            if (rank_after := rank_of((joined, symbols[after]))) is not None:
                heapq.heappush(queue, (rank_after, place))
        return [symbol for symbol in symbols if symbol]


@dataclass
class BPE:
    """The vocabulary is every character of the training text, and then merges up to `vocab_size` symbols."""

    vocab_size: int = 8000

    def __post_init__(self) -> None:
        if self.vocab_size < 1:
            raise ValueError("vocab_size must be at least 1")
        self.learn([])

    def learn(self, texts: Iterable[str]) -> None:
        word_counts = Counter(word for text in texts for word in text.split())
        self.vocabulary = {END, *"".join(word_counts)}
        self.merges: list[Pair] = []
        merges = learn_merges(word_counts)
        while len(self.vocabulary) < self.vocab_size and (pair := next(merges, None)):
            self.merges.append(pair)
            self.vocabulary.add("".join(pair))
        self._segmenter = Segmenter(self.merges)
        self._pieces: dict[str, list[str]] = {}

    def segment(self, text: str) -> list[str]:
        """Pieces that spell the text, with one space after each word."""
        pieces = []
        for word in text.split():
            pieces += self._pieces.get(word) or self._segment_new(word)
        return pieces

    def _segment_new(self, word: str) -> list[str]:
        pieces = self._segmenter.segment(word)
        if not self.vocabulary.issuperset(pieces):
            pieces = [piece if piece in self.vocabulary else Unknown(piece) for piece in pieces]
        self._pieces[word] = pieces
        return pieces

    def fit(self, examples: Sequence[Example[str, None]]) -> None:
        self.learn(example.input for example in examples)

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        return [self.segment(sentence) for sentence in sentences]

    def facts(self) -> dict[str, float]:
        return {"vocabulary_size": len(self.vocabulary)}
