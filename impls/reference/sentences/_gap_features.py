"""The features of each gap between two words, for the gap classifier, for many paragraphs at once."""

import re
import zlib
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, zip_longest

import numpy as np
from numpy.typing import NDArray

from harness.protocol import characters
from impls.reference._arrays import Flags, Integers
from impls.reference._learning.hashed import Keys, combine
from impls.reference._stand_ins import CAPITAL, CLOSER, SMALL, TERMINAL, stand_ins
from impls.reference.sentences._prose import prose_ends
from impls.reference.sentences._words import Word, describe

# A word ends at white space, or at punctuation that another word follows with no space: "left.Then", "好。我".
_WORD = re.compile(
    rf"""
    [^\s.?!…{TERMINAL}]++\.?(?!\S)
    | \S+? (?: (?!\S)
             | (?<=[a-z{SMALL}]{{2}}[.?!]|.[.?!]{{2}}|..…) (?=[A-Za-z{CAPITAL}{SMALL}']{{1,20}}+[\s,])
             | {TERMINAL}++[”’{CLOSER}]*+ )
    """,
    re.VERBOSE,
)
_EDGE = [""] * 3  # the words beyond a paragraph
_MOST_REMEMBERED = 200_000
_ATTRIBUTES = (*Word._fields, "case")
_LENGTH_BANDS = np.array([2, 3, 4, 5, 7, 11, 21])

# Each template joins some attributes of words, or facts about the gap. Word -1 is just before it and word +1 just
# after. `first` and `last` are the ends of the sentence that the rules put the gap in, `behind` and `ahead` are
# how far off those are, and `opens` and `closes` say that they are the paragraph's ends too.
_TEMPLATES = [
    template.split(",")
    for template in """
    text-1  core-1  core-2  core-3  text+1  core+1  core+2  core+3  ending-1  ending+1
    core-1,core+1  core-2,core-1  core+1,core+2  closing-1,text+1  closing-1,shape+1,opening+1
    core-1,closing-1,shape+1  shape-1,closing-1,core+1,shape+1  kind-1,closing-1,core+1  core-1,kind+1,shape+1
    shape-1,closing-1,opening+1,shape+1  kind-1,closing-1,kind+1,shape+1  shape-1,closing-1,kind+1,shape+1
    closing-1,shape+1,shape+2  closing-1,shape+1,kind+1,kind+2  closing-1,shape+1,closing+1,kind+2
    shape-2,closing-2,shape-1,closing-1,shape+1  kind-2,kind-1,closing-1,shape+1  closing-2,core-1,shape+1
    shape-1,shape+1,closing+1,shape+2,shape+3  closing-1,shape+1,core+2  shape+1,kind+1,kind+2,kind+3
    shape-3,shape-2,shape-1,shape+1  core-2,shape-1,shape+1  shape-2,shape-1,shape+1,shape+2

    case+1,closing-1  case+1,shape-1,closing-1  case-1,case+1,closing-1  case+1,case+2,closing+1
    case+1,kind-1,closing-1  case-2,case-1,case+1,case+2  case+1,kind+2,closing-1  core-1,case+1

    rules  rules,closing-1  rules,kind-1,shape+1  rules,kind+1,shape+1  rules,core+1,shape+1
    behind,rules,closing-1,shape-1,shape+1  behind,core-1,shape+1  behind,core+1,shape+1  behind,opens,closing-1
    ahead,rules,closing-1,shape-1,shape+1  ahead,core-1,shape+1  ahead,core+1,shape+1  ahead,closes,closing@last
    behind,kind@first,closing-1,shape+1  behind,core@first  rules,closing@last,closes,shape-1,shape+1
    behind,ahead,rules,closing@last  rules,closing-1,opening@first,shape@first,shape+1
    """.split()
]
_NEAR = (-3, -2, -1, 1, 2, 3)
_PLACES = (*(f"{number:+}" for number in _NEAR), "@first", "@last")
_FACTS = [
    *(name + place for place in _PLACES for name in _ATTRIBUTES),
    "rules",
    "behind",
    "ahead",
    "opens",
    "closes",
    "",
]
# Row n has the nth fact of every template, or the blank one, so that all templates are joined at once.
_LAYERS = [list(map(_FACTS.index, layer)) for layer in zip_longest(*_TEMPLATES, fillvalue="")]


class Words(dict[str, int]):
    """A cache of words' hashed attributes, which maps each word to its row in a table.

    `lower_case` says how often the training text had each word in lower case.
    """

    def __init__(self, lower_case: Mapping[str, int]) -> None:
        super().__init__()
        self.lower_case = lower_case
        self._rows = array("I")

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Words":
        """An empty cache, with the counts of lower-case words taken from `texts`."""
        counts = Counter(word for text in texts for word in characters.words(text))
        return cls({word: count for word, count in counts.items() if word.islower() and characters.is_letters(word)})

    def table(self, words: Sequence[str]) -> NDArray[np.uint32]:
        """Return the hashed attributes of `words`: a row for each word, and a column for each attribute."""
        if len(self) > _MOST_REMEMBERED:
            self.clear()
            del self._rows[:]
        rows = np.fromiter(map(self.__getitem__, words), np.int64, len(words))
        return np.frombuffer(self._rows, np.uint32).reshape(len(self), -1).take(rows, axis=0)

    def __missing__(self, written: str) -> int:
        word = describe(written)
        self._rows.extend(map(zlib.crc32, "\n".join((*word, self._case(word))).encode(errors="replace").split(b"\n")))
        self[written] = row = len(self)
        return row

    def _case(self, word: Word) -> str:
        """How a word starts and, if with a capital, how often it was seen in lower case, as a name seldom is."""
        if not word.shape.startswith("X"):
            return word.shape[:1]
        return f"{word.shape[:2]}{min((self.lower_case.get(word.core, 0).bit_length() + 1) // 2, 4)}"


class ParagraphGaps:
    """The words of `paragraphs`, end to end. `all` has the gaps, each numbered by the word after it."""

    def __init__(self, paragraphs: Sequence[str], vocabulary: Words) -> None:
        words, ends, self._bounds = _EDGE.copy(), [0] * len(_EDGE), []
        copies = list(map(stand_ins, paragraphs))
        for text, copy in zip(paragraphs, copies, strict=True):
            self._bounds.append(len(words))
            found = list(_WORD.finditer(copy))
            words += map(re.Match.group, found) if copy is text else (text[slice(*each.span())] for each in found)
            words += _EDGE
            ends += [*map(re.Match.end, found), *[0] * len(_EDGE)]
        self._bounds.append(len(words))
        self._ends = ends
        self._table = vocabulary.table(words)
        self._present = np.array(ends, bool)
        self.all: Integers = np.flatnonzero(self._present[:-1] & self._present[1:]) + 1
        self._by_rules = self.starts(map(prose_ends, copies))

    def starts(self, paragraphs: Iterable[Iterable[int]]) -> Flags:
        """For each word, whether a sentence ends just before it, given where they end in each paragraph."""
        flags = np.zeros(len(self._ends), bool)
        for (first, stop), ends in zip(pairwise(self._bounds), paragraphs, strict=True):
            for end in ends:
                word = bisect_left(self._ends, end, first, stop - len(_EDGE))
                flags[word + 1] = self._ends[word] == end
        return flags

    def ends(self, gaps: Integers) -> Iterator[list[int]]:
        """Yield, for each paragraph, the character positions of those of `gaps` that are in it."""
        positions, bounds = [self._ends[gap - 1] for gap in gaps.tolist()], np.searchsorted(gaps, self._bounds).tolist()
        return (positions[first:last] for first, last in pairwise(bounds))

    def outline(self, gaps: Integers) -> Keys:
        """One coarse key for each gap: the rules' decision, the punctuation before, and the sort of word after."""
        closing, shape, kind = map(_ATTRIBUTES.index, ("closing", "shape", "kind"))
        return combine(self._by_rules[gaps], self._table[gaps - 1, closing], *self._table[gaps][:, [shape, kind]].T)

    def features(self, gaps: Integers) -> Keys:
        """The keys of `gaps`, with a row for each template and a column for each gap."""
        stops = np.flatnonzero(self._by_rules | (self._present != np.roll(self._present, 1)))
        first, after_last = stops[np.searchsorted(stops, gaps) - 1], stops[np.searchsorted(stops, gaps, "right")]
        near = np.array([*(gaps + number - (number > 0) for number in _NEAR), first, after_last - 1])
        of_words = self._table[near].transpose(0, 2, 1).reshape(len(_PLACES) * len(_ATTRIBUTES), len(gaps))
        of_gaps = (
            self._by_rules[gaps],
            np.searchsorted(_LENGTH_BANDS, gaps - first, "right"),
            np.searchsorted(_LENGTH_BANDS, after_last - gaps, "right"),
            ~self._present[first - 1],
            ~self._present[after_last],
            np.zeros_like(gaps),
        )
        facts = np.vstack([of_words, np.array(of_gaps)]).astype(np.uint64)
        return combine(*(facts[layer] for layer in _LAYERS))
