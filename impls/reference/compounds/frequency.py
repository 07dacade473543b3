"""Compound splitting by frequency (Koehn and Knight, 2003).

Of all the ways to read a word as known words, with linking elements between them, take the one whose parts have
the highest geometric mean of frequency. The word itself competes, as a reading of one part. Each cut has a price
here, since short words are frequent and would otherwise be found everywhere.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from harness.protocol import Lexicon, Span, Unavailable, characters
from impls.reference.compounds._languages import LANGUAGES, PLAIN, Language
from impls.reference.compounds._lexicons import general_lexicon, log_frequencies
from impls.reference.compounds._parts import LONGEST_WORD, parts_of

__all__ = ["Frequency"]

_SHORTEST, _LONGEST = 3, 30  # letters in a part


class _Reading(NamedTuple):
    """One way to cut the start of a word: the sum of its parts' scores, and where each part ends."""

    total: float
    ends: tuple[int, ...]


@dataclass
class Frequency:
    """Splits compounds into the parts that are most frequent as words.

    `lang` is the language's code, which chooses the linking elements and affixes. `lexicon` is words with their counts.
    German and English have a general lexicon by default; any other language needs one.

    >>> splitter = Frequency("de", {"Arbeit": 900, "Zimmer": 500, "Arbeitszimmer": 9})
    >>> [span.of("Arbeitszimmer") for span in splitter.split("Arbeitszimmer")]
    ['Arbeits', 'zimmer']
    """

    lang: str = "de"
    lexicon: Lexicon | None = None

    def __post_init__(self) -> None:
        if self.lexicon is None and self.lang not in LANGUAGES:
            raise Unavailable(f"There is no general lexicon for {self.lang!r}. Give one: ref/frequency:lexicon=FILE")
        self._language = LANGUAGES.get(self.lang, Language(PLAIN))
        lexicon = general_lexicon(self.lang) if self.lexicon is None else self.lexicon
        self._log_frequency = log_frequencies(lexicon, self.lang)

    def split(self, word: str) -> list[Span]:
        """Return the spans of the parts of `word`. A linking element or a hyphen ends the part before it."""
        return parts_of(word, self._cuts)

    def predict(self, words: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the parts of each word."""
        return [self.split(word) for word in words]

    def _cuts(self, written: str) -> tuple[int, ...]:
        """The positions at which to cut a word that has no hyphen."""
        word = characters.lower(written, self.lang)
        if not 0 < len(word) <= LONGEST_WORD:
            return ()
        # A mean does not add up part by part, so keep the best reading of each prefix for each number of parts.
        best: defaultdict[int, dict[int, _Reading]] = defaultdict(dict, {0: {0: _Reading(0, ())}})
        for start in range(len(word)):
            if start not in best:  # no reading ends here
                continue
            for end in range(start + _SHORTEST, min(len(word), start + _LONGEST) + 1):
                score = self._score(word[start:end], is_first=start == 0, is_last=end == len(word))
                if score == -math.inf:  # not a word
                    continue
                for parts, (total, ends) in best[start].items():
                    reading = _Reading(total + score, (*ends, end))
                    best[end][parts + 1] = max(reading, best[end].get(parts + 1, reading))
        # The whole word competes as a reading of one part. The best mean, less the price of its cuts, wins.
        prices = self._language.prices
        whole = self._log_frequency.get(word, -prices.unseen) + prices.name * written.istitle()
        readings = best[len(word)] | {1: _Reading(whole, (len(word),))}
        parts = max(readings, key=lambda parts: readings[parts].total / parts - prices.cut * (parts - 1))
        return readings[parts].ends[:-1]

    def _score(self, written: str, is_first: bool, is_last: bool) -> float:
        """The log frequency of the best word that a part can stand for, less its prices."""
        joints, prefixes, suffixes, prices = self._language
        best = -math.inf
        for joint, losses in (PLAIN if is_last else joints).items():
            if not written.endswith(joint) or len(stem := written.removesuffix(joint)) < _SHORTEST:
                continue
            if (stem in prefixes and not is_last) or (stem in suffixes and not is_first):
                if joint:  # *Bein* must not be read as bei + n, but may still be a word
                    continue
                return best
            price = prices.joint * bool(joint) + prices.short_part * (len(stem) == _SHORTEST)
            for lost in losses:
                found = self._log_frequency.get(stem + lost, -math.inf)
                best = max(best, found - price - prices.lost_ending * bool(lost))
        return best
