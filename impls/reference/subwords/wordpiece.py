"""WordPiece (Schuster and Nakajima, 2012): merge the pair that most raises the likelihood of the training text.

`learn_merges` is the loop of BPE with `gain` in place of a pair's count. The merges only make the vocabulary: a word
is then cut by taking the longest piece that fits, as BERT cuts it.

Where BERT writes `##` on the pieces that continue a word, here a space leads the piece that starts one. An unknown
character costs only itself, where BERT would lose the whole word. Left out: refitting a language model to score each
merge, for which `gain` is an estimate.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

import numpy as np

from harness.protocol import Unknown
from impls.reference._arrays import NONE
from impls.reference._trie import Trie
from impls.reference.subwords import _tokenizer_json
from impls.reference.subwords._gain_kernels import Gains, add, best, score_pairs_of
from impls.reference.subwords._model import SPACE, PiecesAlone, WordByWord
from impls.reference.subwords.bpe import Pair, PairCounts

__all__ = ["WordPiece", "gain"]


def gain(pair: int, left: int, right: int, total: int) -> float:
    """Estimate what a merge adds to a unigram model's log likelihood: the pair's count times its mutual information.

    The arguments are the counts of the pair, of its left symbol, of its right symbol, and of all symbols. A pair that
    is as frequent as chance would make it gains nothing:

    >>> gain(1, 10, 10, 100), round(gain(10, 10, 10, 100), 1)
    (0.0, 23.0)
    """
    return pair * math.log(pair * total / (left * right))


def learn_merges(word_counts: Mapping[str, int]) -> Iterator[Pair]:
    """Yield the merges for words with these counts, highest `gain` first, until every word is one symbol.

    Ties go to the pair seen first. *aa* is the more frequent pair here, but *q* and *u* occur only together:

    >>> next(learn_merges({"aa": 6, "qu": 5}))
    ('q', 'u')
    """
    # 1. Count the pairs and the symbols, and score the pairs.
    pairs = PairCounts(word_counts)
    letters, room = pairs.character_counts(), len(pairs.count)
    symbols, total = len(letters), sum(letters)
    frequency = np.zeros(room, np.int64)
    frequency[:symbols] = letters
    left, right, count = map(np.asarray, (pairs.left, pairs.right, pairs.count))
    tree = np.full(2 << room.bit_length(), -np.inf)
    gains = Gains(tree, left, right, count, frequency, np.full(room, NONE), np.empty(2 * room, np.int64))
    add(gains, 0, len(pairs), total)
    # 2. Take the pair with the highest gain.
    while (pair := best(gains, total)) != NONE:
        yield pairs.spell(pair)
        # 3. Merge it everywhere. Each occurrence of the new symbol uses up one of each of its parts.
        merged, new_pairs = pairs.merge(pair)
        frequency[symbols] = merged
        symbols, total = symbols + 1, total - merged
        parts = pairs.left[pair], pairs.right[pair]
        for part in parts:
            frequency[part] -= merged
        # 4. Score the pairs whose gain may have risen, and those that the new symbol makes with its neighbours.
        for part in parts:
            score_pairs_of(gains, part, total)
        add(gains, new_pairs.start, new_pairs.stop, total)


class WordPiece(WordByWord, PiecesAlone):
    """Learns a vocabulary of `vocab_size` pieces by `gain`, and cuts each word by longest match.

    >>> model = WordPiece(vocab_size=12)
    >>> model.learn(["hug hug hugs pug pun bun"])
    >>> model.segment("hugs bug")
    [' hug', 's', ' ', 'b', 'ug']
    """

    _name = "ref/wordpiece"

    def _learn(self, word_counts: Mapping[str, int], alphabet: set[str]) -> None:
        merges = learn_merges({SPACE + word: count for word, count in word_counts.items()})
        self._use([*alphabet, *map("".join, islice(merges, max(0, self.vocab_size - len(alphabet))))])

    def _use(self, pieces: Iterable[str]) -> None:
        self._set_vocabulary(pieces)
        self._trie = Trie(self.vocabulary)
        self._pieces = {}

    def _cut(self, word: str) -> list[str]:
        """Take the longest piece that fits at each position, or one `Unknown` character if none does."""
        marked, pieces, start = SPACE + word, [], 0
        while start < len(marked):
            end = self._trie.longest(marked, start)
            pieces.append(marked[start:end] or Unknown(marked[start]))
            start = max(end, start + 1)
        return pieces

    def _description(self) -> _tokenizer_json.Json:
        return _tokenizer_json.with_space_before_words(_tokenizer_json.wordpiece(self._ids), self._ids)


# Compile now, or load the compiled code, so that no learner pays for it.
list(learn_merges({"ab": 1}))
