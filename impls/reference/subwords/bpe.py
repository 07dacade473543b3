"""Byte-pair encoding (Sennrich, Haddow and Birch, 2016): merge the most frequent pair of symbols, and repeat.

`learn_merges` learns the merges from word counts, and `Segmenter` applies them to a word in the same order.

As in the paper, the first symbols are characters, merges stay inside words, and each word ends in a symbol of its
own, so that a final *er* can differ from the one in *era*. Among equally frequent pairs, the one seen first wins.
Left out: dropping merges at random. `byte_bpe` merges bytes and splits off punctuation first, as GPT-2 does.

>>> model = BPE(vocab_size=15)  # ten letters, the end of a word, and four merges
>>> model.learn(["low " * 5, "lowest " * 2, "newer " * 6, "wider " * 3, "new " * 2])
>>> model.merges
[('e', 'r'), ('er', ' '), ('n', 'e'), ('ne', 'w')]
>>> model.segment("newer lower")
['new', 'er ', 'l', 'o', 'w', 'er ']
"""

import heapq
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import Any, Self

import numpy as np

from harness.protocol import Unknown
from impls.reference._arrays import NONE, Integers, code_points
from impls.reference.pretrained._pair_table import pair_table
from impls.reference.subwords import _tokenizer_json
from impls.reference.subwords._bpe_kernels import merge_words
from impls.reference.subwords._merging_kernels import Corpus, Pairs, join, link
from impls.reference.subwords._model import SPACE, WordByWord

__all__ = ["BPE", "END", "Segmenter", "learn_merges"]

Pair = tuple[str, str]

END = SPACE
"""The symbol that ends each word."""

_LONGEST_SCANNED = 2000  # the kernel is slower than `Segmenter` on words much longer than this


def learn_merges(word_counts: Mapping[str, int]) -> Iterator[Pair]:
    """Yield the merges for words with these counts, best first, until every word is one symbol.

    *er* occurs 6 + 3 times here. So does a final *r*, but *er* is seen first.

    >>> merges = learn_merges({"low": 5, "lowest": 2, "newer": 6, "wider": 3, "new": 2})
    >>> [next(merges) for _ in range(4)]
    [('e', 'r'), ('er', ' '), ('n', 'e'), ('ne', 'w')]
    """
    return merges_by_count({word + END: count for word, count in word_counts.items()})


def merges_by_count(word_counts: Mapping[str, int]) -> Iterator[Pair]:
    """Like `learn_merges`, for words just as they are given, with no symbol added."""
    # 1. Count the pairs. Counts are negated in the queue, since a heap gives its least entry first.
    pairs = PairCounts(word_counts)
    count = pairs.count
    queue = sorted((-count[pair], pair) for pair in range(len(pairs)))
    while queue:
        # 2. Take the most frequent. Counts only fall, so an entry need not be corrected until it comes to the top.
        queued, best = heapq.heappop(queue)
        if count[best] == 0:
            continue
        if count[best] < -queued:
            heapq.heappush(queue, (-count[best], best))
            continue
        yield pairs.spell(best)
        # 3. Merge it everywhere, which lowers the counts of the pairs that overlapped it.
        _, new_pairs = pairs.merge(best)
        # 4. Queue the pairs that the new symbol makes with its neighbours.
        for pair in new_pairs:
            heapq.heappush(queue, (-count[pair], pair))


class PairCounts:
    """The pairs of adjacent symbols in words with these counts, kept up to date as pairs are merged.

    Symbols and pairs are numbers, and pairs are numbered as they are first seen. `count`, `left` and `right` give a
    pair's count and its two symbols. A merge visits only the places where its pair occurs.

    >>> pairs = PairCounts({"low": 5, "lot": 2})
    >>> [(*pairs.spell(pair), pairs.count[pair]) for pair in range(len(pairs))]
    [('l', 'o', 7), ('o', 'w', 5), ('o', 't', 2)]
    >>> pairs.merge(0)
    (7, range(3, 5))
    >>> [(*pairs.spell(pair), pairs.count[pair]) for pair in range(len(pairs))]
    [('l', 'o', 0), ('o', 'w', 0), ('o', 't', 0), ('lo', 'w', 5), ('lo', 't', 2)]
    """

    def __init__(self, word_counts: Mapping[str, int]) -> None:
        # The words stand end to end, with an empty place before each and after the last.
        lengths = np.array([len(word) + 1 for word in word_counts] + [1])
        alphabet, symbols = np.unique(code_points(f" {' '.join(word_counts)} "[: lengths.sum()]), return_inverse=True)
        symbols[np.cumsum(lengths) - lengths] = NONE
        places = np.arange(len(symbols))
        weights = np.repeat([*word_counts.values(), 0], lengths)
        self._spelling = list(map(chr, alphabet))
        self._corpus = Corpus(symbols, weights, places - 1, places + 1, np.full_like(places, NONE))
        room = 3 * len(places)  # each merge of two symbols removes a place, and makes at most two new occurrences
        self._pairs = pairs = Pairs(*np.zeros((len(Pairs._fields), room), np.int64))
        self._size = link(self._corpus, pairs, places[:-1])
        # Memory views give plain ints, and are quicker to index than arrays.
        self.count, self.left, self.right = pairs.frequency.data, pairs.left.data, pairs.right.data

    def __len__(self) -> int:
        return self._size

    def spell(self, pair: int) -> Pair:
        """The text of a pair's two symbols."""
        return self._spelling[self.left[pair]], self._spelling[self.right[pair]]

    def merge(self, pair: int) -> tuple[int, range]:
        """Replace `pair` everywhere by a new symbol. Returns that symbol's count, and the pairs that it is in."""
        first_new = self._size
        merged, self._size = join(self._corpus, self._pairs, pair, len(self._spelling))
        self._spelling.append(self._spelling[self.left[pair]] + self._spelling[self.right[pair]])
        return merged, range(first_new, self._size)

    def character_counts(self) -> list[int]:
        """How often each symbol occurs, by its number. Call it before the first merge."""
        inside = self._corpus.symbol != NONE
        counts: list[int] = (
            np.bincount(self._corpus.symbol[inside], self._corpus.weight[inside]).astype(np.int64).tolist()
        )
        return counts


class Segmenter:
    """Cuts words into pieces by applying `merges`, which are in the order in which they were learned.

    >>> Segmenter([("e", "r"), ("er", END), ("l", "o"), ("lo", "w")]).segment("lower")
    ['low', 'er ']
    """

    def __init__(self, merges: Iterable[Pair]) -> None:
        self._ranks: dict[Pair, int] = {}
        for rank, pair in enumerate(merges):
            self._ranks.setdefault(pair, rank)

    def segment(self, word: str) -> list[str]:
        """Return the pieces of one word. The last of them ends in `END`."""
        rank_of = self._ranks.get
        # 1. Start from characters. A symbol stays at the place of its first one, and a place merged away holds "".
        symbols = [*word, END, ""]
        previous = list(range(-1, len(word) + 1))  # the place of the symbol before each
        queue = [(rank, place) for place, rank in enumerate(map(rank_of, pairwise(symbols))) if rank is not None]
        heapq.heapify(queue)
        while queue:
            # 2. Take the pair that was learned earliest, and of its occurrences the leftmost.
            rank, place = heapq.heappop(queue)
            left = symbols[place]
            right = symbols[place + len(left)]
            if rank_of((left, right)) != rank:  # one of the two has been merged since
                continue
            # 3. Merge it.
            symbols[place] = joined = left + right
            symbols[place + len(left)] = ""
            before, after = previous[place], place + len(joined)
            previous[after] = place
            # 4. Queue the merges that the new symbol allows with its neighbours.
            if (rank_before := rank_of((symbols[before], joined))) is not None:
                heapq.heappush(queue, (rank_before, before))
            if (rank_after := rank_of((joined, symbols[after]))) is not None:
                heapq.heappush(queue, (rank_after, place))
        return [symbol for symbol in symbols if symbol]


class BPE(WordByWord):
    """Learns merges until the vocabulary has `vocab_size` pieces, and cuts text with them. `merges` lists them."""

    _name = "ref/bpe"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        self._use(alphabet, list(islice(learn_merges(word_counts), max(0, self.vocab_size - len(alphabet)))))

    def _use(self, alphabet: Collection[str], merges: list[Pair]) -> None:
        self.merges = merges
        self._set_vocabulary([*alphabet, *map("".join, merges)])
        self._segmenter = Segmenter(merges)
        # A word that merges made into one piece in training becomes that piece again.
        self._pieces = {piece[:-1]: [piece] for piece in self.vocabulary if piece.endswith(END)}
        # The same in ids, for `predict`.
        letters = "".join(alphabet)
        self._letter_ids = np.zeros(ord(max(letters)) + 2, np.int64)  # the last entry is for all later characters
        self._letter_ids[code_points(letters)] = self._ids_of(letters)
        lefts, rights = self._ids_of(left for left, _ in merges), self._ids_of(right for _, right in merges)
        self._ranks = pair_table(lefts, rights, np.arange(len(merges)))
        self._joined = self._ids_of(map("".join, merges))

    def _ids_of(self, pieces: Iterable[str]) -> Integers:
        return np.array([self._ids[piece] for piece in pieces], np.int64)

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """Return the pieces of each sentence. One call for many sentences is quicker than `segment` on each."""
        marked = [END.join([*sentence.split(), ""]) for sentence in sentences]
        text = code_points("".join(marked))
        symbols, lasts = self._letter_ids.take(text, mode="clip"), np.flatnonzero(text == ord(END))
        if np.diff(lasts, prepend=0).max(initial=0) > _LONGEST_SCANNED:
            return super().predict(sentences)
        starts = merge_words(symbols, lasts, self._ranks, self._joined)
        return self._spell(marked, starts, symbols[starts])

    def _cut(self, word: str) -> list[str]:
        pieces = self._segmenter.segment(word)
        if not self.vocabulary.issuperset(pieces):
            pieces = [piece if piece in self.vocabulary else Unknown(piece) for piece in pieces]
        return pieces

    def _description(self) -> _tokenizer_json.Json:
        model = _tokenizer_json.bpe(self._ids, self.merges, _tokenizer_json.UNKNOWN)
        return _tokenizer_json.with_space_after_words(model)

    def _state(self) -> dict[str, Any]:
        alphabet = sorted(piece for piece in self.vocabulary if len(piece) == 1)
        return {"vocab_size": self.vocab_size, "alphabet": alphabet, "merges": self.merges}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        model = cls(state["vocab_size"])
        model._use(state["alphabet"], [(left, right) for left, right in state["merges"]])
        return model


# Compile now, or load the compiled code, so that no learner pays for it.
list(learn_merges({"a": 1}))
BPE().predict(["a"])
