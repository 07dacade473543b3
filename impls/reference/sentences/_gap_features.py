"""The features of each gap between two words, for the gap classifiers, for many paragraphs at once."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest

import numpy as np
import regex
from numpy.typing import NDArray

from impls.reference._arrays import Flags, Integers
from impls.reference._learning.hashed import Keys, combine
from impls.reference._stand_ins import CAPITAL, CLOSER, SMALL, TERMINAL, stand_ins
from impls.reference.sentences._word_table import Words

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
# A letter, with the space before it, its marks and any vowel that is written first but sounded after it, as in Thai.
_LETTER = regex.compile(r" ?\p{Logical_Order_Exception}?\S[\p{GCB=Extend}\p{GCB=SpacingMark}]*+")
_REACH = 6  # how many words on each side a template may name
_EDGE = [""] * _REACH  # the words beyond a paragraph
_LENGTH_BANDS = np.array([2, 3, 4, 5, 7, 11, 21])
_NEAR = [number for number in range(-_REACH, _REACH + 1) if number]
_OFFSETS = np.array([number - (number > 0) for number in _NEAR])[:, None]
_PLACES = (*(f"{number:+}" for number in _NEAR), "@first", "@last")
_OF_GAPS = ("rules", "behind", "ahead", "opens", "closes", "spaced", "")


class Templates:
    """Templates, as `_templates` writes them, made ready for words that have `attributes`."""

    def __init__(self, written: str, attributes: Sequence[str]) -> None:
        templates = [template.split(",") for template in written.split()]
        of_words = sorted({fact for template in templates for fact in template} - set(_OF_GAPS))
        parts = [re.split("(?=[-+@])", fact) for fact in of_words]
        self.places = np.array([_PLACES.index(place) for _, place in parts])
        self.columns = np.array([attributes.index(name) for name, _ in parts])[:, None]
        # Row n has the nth fact of every template, or the blank one, so that all templates are joined at once.
        self.layers = [list(map([*of_words, *_OF_GAPS].index, each)) for each in zip_longest(*templates, fillvalue="")]


def around(is_stop: Flags, gaps: Integers) -> tuple[Integers, Integers]:
    """For each of `gaps`, the nearest position before it that `is_stop`, and the nearest after it."""
    stops = np.flatnonzero(is_stop)
    return stops[np.searchsorted(stops, gaps) - 1], stops[np.searchsorted(stops, gaps, "right")]


class ParagraphGaps:
    """The words of `paragraphs`, end to end, with blank ones between paragraphs.

    `rules` finds the ends of sentences in the `stand_ins` of a paragraph. With `by_letter`, each letter counts as a
    word. `all` has the gaps, each numbered by the word after it, and `bounds` where each paragraph starts. `present`
    flags the words that are not blank, and `edges` the first word of each paragraph and the blank after its last.
    """

    def __init__(
        self,
        paragraphs: Sequence[str],
        vocabulary: Words,
        rules: Callable[[str], Iterable[int]],
        by_letter: bool = False,
    ) -> None:
        words, ends, self.bounds = _EDGE.copy(), [0] * len(_EDGE), []
        copies = list(map(stand_ins, paragraphs))
        for text, copy in zip(paragraphs, copies, strict=True):
            self.bounds.append(len(words))
            spans = [each.span() for each in (_LETTER.finditer(text) if by_letter else _WORD.finditer(copy))]
            words += [text[start:end] for start, end in spans] + _EDGE
            ends += [end for _, end in spans] + [0] * len(_EDGE)
        self.bounds.append(len(words))
        self._words, self._ends = words, ends
        self._attributes, self._table = vocabulary.attributes, vocabulary.table(words)
        self.present: Flags = np.array(ends, bool)
        self.edges: Flags = self.present != np.roll(self.present, 1)
        self.all: Integers = np.flatnonzero(self.present[:-1] & self.present[1:]) + 1
        self.by_rules = self.starts(map(rules, copies))

    def attribute(self, name: str) -> NDArray[np.uint32]:
        """The attribute `name` of each word."""
        return self._table[:, self._attributes.index(name)]

    def starts(self, paragraphs: Iterable[Iterable[int]]) -> Flags:
        """For each word, whether a sentence ends just before it, given where they end in each paragraph."""
        flags = np.zeros(len(self._ends), bool)
        for (first, stop), ends in zip(pairwise(self.bounds), paragraphs, strict=True):
            for end in ends:
                word = bisect_left(self._ends, end, first, stop - len(_EDGE))
                flags[word + 1] = self._ends[word] == end
        return flags

    def ends(self, gaps: Integers) -> Iterator[list[int]]:
        """Yield, for each paragraph, the character positions of those of `gaps` that are in it."""
        positions, bounds = [self._ends[gap - 1] for gap in gaps.tolist()], np.searchsorted(gaps, self.bounds).tolist()
        return (positions[first:last] for first, last in pairwise(bounds))

    def outline(self, gaps: Integers) -> Keys:
        """One coarse key for each gap: the rules' decision, the punctuation before, and the sort of word after."""
        closing, shape, kind = map(self.attribute, ("closing", "shape", "kind"))
        return combine(self.by_rules[gaps], closing[gaps - 1], shape[gaps], kind[gaps])

    def spaced(self, gaps: Integers) -> Flags:
        """Whether there is white space in each of `gaps`."""
        return np.array([self._ends[at] - self._ends[at - 1] > len(self._words[at]) for at in gaps.tolist()], bool)

    def features(self, gaps: Integers, templates: Templates) -> Keys:
        """The keys of `gaps`, with a row for each of `templates` and a column for each gap."""
        first, after_last = around(self.by_rules | self.edges, gaps)
        near = np.vstack([gaps + _OFFSETS, first, after_last - 1])
        of_gaps = (
            self.by_rules[gaps],
            np.searchsorted(_LENGTH_BANDS, gaps - first, "right"),
            np.searchsorted(_LENGTH_BANDS, after_last - gaps, "right"),
            ~self.present[first - 1],
            ~self.present[after_last],
            self.spaced(gaps),
            np.zeros_like(gaps),
        )
        facts = np.vstack([self._table[near[templates.places], templates.columns], np.array(of_gaps, np.uint32)])
        return combine(*(facts[layer] for layer in templates.layers))
