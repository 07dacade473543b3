"""What a lexicon, with no labels, says for and against a cut in a word."""

import math
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from impls.reference.compounds._languages import Language

_UNSEEN = -18.5  # the log frequency of a word that the lexicon lacks
_COUNTED = 150_000  # statistics are taken from so many of the commonest words
_LETTERS = (3, 4)  # the lengths of the n-grams that are counted


class Evidence(NamedTuple):
    """About one cut, which leaves a *modifier* before it and a *head* after it. Counts and shares are logarithms."""

    bias: float
    capital: float
    """Whether the word has one. In English that suggests a name."""
    word_frequency: float
    modifier_frequency: float
    head_frequency: float
    unknown_modifier: float
    unknown_head: float
    modifier_uses: float
    """How many of the lexicon's own compounds start with the modifier."""
    head_uses: float
    short_modifier: float
    short_head: float
    ends_3: float
    """Of the places where the modifier's last three letters occur, the share that end a word or a modifier."""
    ends_4: float
    starts_3: float
    """Of the places where the head's first three letters occur, the share that start a word or a head."""
    starts_4: float
    unbroken: float
    """How often the two letters on each side of the cut occur together, other than across a cut."""


class Statistics:
    """Counts from the words in `log_frequency`, which are in lower case, and from the evident compounds among them."""

    def __init__(self, log_frequency: dict[str, float], language: Language) -> None:
        self._log_frequency, self._language = log_frequency, language
        self._modifier_frequency = lru_cache(maxsize=1 << 16)(self._frequency_as_modifier)
        words = sorted(log_frequency, key=lambda word: (-log_frequency[word], word))[:_COUNTED]
        compounds = [(word[:cut], word[cut:]) for word in words if (cut := self._evident_cut(word))]
        modifiers, heads = [modifier for modifier, _ in compounds], [head for _, head in compounds]
        self._modifiers, self._heads = Counter(modifiers), Counter(heads)
        self._across = Counter(modifier[-2:] + head[:2] for modifier, head in compounds)
        self._ends = Counter(part[-n:] for part in words + modifiers for n in _LETTERS if len(part) >= n)
        self._starts = Counter(part[:n] for part in words + heads for n in _LETTERS if len(part) >= n)
        text = " ".join(words)
        self._anywhere = Counter(text[start : start + n] for n in _LETTERS for start in range(len(text)))

    def cuts(self, word: str, capital: bool) -> dict[int, Evidence]:
        """The evidence for each place where `word` might be cut. One of the two parts must be known."""
        found = {}
        for cut in range(2, len(word) - 1):
            modifier, head = word[:cut], word[cut:]
            if modifier in self._language.prefixes or head in self._language.suffixes:
                continue
            modifier_frequency, head_frequency = self._modifier_frequency(modifier), self._frequency(head)
            if not modifier_frequency and not head_frequency:
                continue
            around = word[cut - 2 : cut + 2]
            found[cut] = Evidence(
                bias=1,
                capital=capital,
                word_frequency=self._frequency(word),
                modifier_frequency=modifier_frequency,
                head_frequency=head_frequency,
                unknown_modifier=not modifier_frequency,
                unknown_head=not head_frequency,
                modifier_uses=math.log1p(self._modifiers.get(modifier, 0)),
                head_uses=math.log1p(self._heads.get(head, 0)),
                short_modifier=4 / len(modifier),
                short_head=4 / len(head),
                ends_3=self._share(self._ends, modifier[-3:]),
                ends_4=self._share(self._ends, modifier[-4:]),
                starts_3=self._share(self._starts, head[:3]),
                starts_4=self._share(self._starts, head[:4]),
                unbroken=math.log1p(self._anywhere.get(around, 0) - self._across.get(around, 0)),
            )
        return found

    def _share(self, at_edge: Counter[str], letters: str) -> float:
        return math.log((at_edge.get(letters, 0) + 0.1) / (self._anywhere.get(letters, 0) + 2))

    def _frequency(self, word: str) -> float:
        """How far the log frequency of `word` is above that of an unseen word."""
        return max(0.0, self._log_frequency.get(word, _UNSEEN) - _UNSEEN)

    def _frequency_as_modifier(self, written: str) -> float:
        """The same for the best word that `written` can stand for, less the prices of its joint and lost ending."""
        joints, prefixes, _, prices = self._language
        best = 0.0
        for joint, losses in joints.items():
            if written.endswith(joint) and (stem := written.removesuffix(joint)) not in prefixes:
                for lost in losses if len(stem) > 2 or not joint else ():
                    price = prices.joint * bool(joint) + prices.lost_ending * bool(lost)
                    best = max(best, self._frequency(stem + lost) - price)
        return best

    def _evident_cut(self, word: str) -> int:
        """Where `word` falls into two words that are more frequent, on average, than it is. 0 if nowhere."""
        best = self._frequency(word), 0
        for cut in range(3, len(word) - 2):
            head = word[cut:]
            is_head = head in self._log_frequency and head not in self._language.suffixes
            if is_head and (modifier_frequency := self._modifier_frequency(word[:cut])):
                price = (cut == 3) + (len(head) == 3)  # short words are found by chance
                best = max(best, ((modifier_frequency + self._frequency(head)) / 2 - price, cut))
        return best[1]
