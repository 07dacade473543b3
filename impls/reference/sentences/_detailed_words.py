"""More attributes of a word, for the stacked splitter: some to be joined in templates, and some to be compared."""

import re
from collections.abc import Iterable, Mapping

from impls.reference._english.word_classes import likely_class
from impls.reference._stand_ins import TERMINAL, stand_ins
from impls.reference.sentences._web_words import WebWords
from impls.reference.sentences._word_table import Words, hashed
from impls.reference.sentences._words import Word

OTHER, LOWER, TITLE, NUMBER, UPPER = range(5)
"""The values of the attribute `letter`, which says how a word starts."""

STOPS = f" ,;:-)\"'.?!…{TERMINAL}"
"""The attribute `stop` is the place here of a word's last mark: 0 if it has none, and past the end for any other."""

_LETTERS = {"x": LOWER, "X": TITLE, "9": NUMBER}
_UNSEEN = -16.0  # the log probability of a word that is not in the table
_RUNS = re.compile(r"[^\W\d]+|\d+|(.)\1+")


class DetailedWords(Words):
    """A cache like `Words`, with further attributes. `web` has outside knowledge of the words, and may be empty."""

    attributes = (
        *Words.attributes,
        *("class", "start", "suffix", "outline"),
        *("cluster", "fine", "coarse", "cased", "capitals", "rarity"),
        *("letter", "stop", "opened", "length", "seen"),
    )

    def __init__(self, lower_case: Mapping[str, int], web: WebWords) -> None:
        super().__init__(lower_case)
        self._web = web

    def _row(self, written: str, word: Word) -> Iterable[int]:
        core = word.core
        outline = _RUNS.sub(lambda run: run[1] or ("9" if run[0].isdigit() else "x"), word.text[-40:])[-6:]
        last = STOPS.find(stand_ins(word.closing[-1:]))
        return (
            *super()._row(written, word),
            *hashed(likely_class(core), core[:4], core[-4:], outline),
            *self._from_the_web(core, written.strip("\"'()[].,;:?!-")),
            UPPER if word.shape.startswith("XX") else _LETTERS.get(word.shape[:1], OTHER),
            len(STOPS) if last < 0 else last,
            len(word.opening),
            min(len(core), 12),
            self.lower_case.get(core, 0).bit_length(),
        )

    def _from_the_web(self, lower: str, cased: str) -> tuple[int, ...]:
        """A word's cluster, whole and cut short; its cluster as written; how it likes a capital; how rare it is."""
        clusters, log_probabilities = self._web
        cluster = clusters.get(lower, 0)
        small, capital = (log_probabilities.get(each, _UNSEEN) for each in (lower, lower.capitalize()))
        capitals = 0 if small == capital else max(1, int((small - capital) / 1.5 + 10))
        return cluster, cluster % 1024, cluster % 64, (clusters.get(cased) or cluster) % 1024, capitals, int(-small)
