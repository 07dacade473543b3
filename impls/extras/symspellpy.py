"""symspellpy: the symmetric delete algorithm, with the English dictionary that it ships."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources
from typing import Literal

from symspellpy import SymSpell, Verbosity

from harness.protocol import Example, Lexicon, characters


@dataclass
class Lookup:
    """Corrects single words with `SymSpell.lookup`.

    Args:
        lexicon: The known words, with their counts. By default, symspellpy's English dictionary.
        max_distance: The most edits that a correction may need.
        verbosity: Which words to suggest: "all" within `max_distance`, only the "closest", or the "top" one. The first
            suggestion is the same in each, and a shorter list is found faster.
    """

    lexicon: Lexicon | None = None
    max_distance: int = 2
    verbosity: Literal["all", "closest", "top"] = "all"

    def __post_init__(self) -> None:
        self._speller = SymSpell(self.max_distance)
        if self.lexicon is None:
            self._speller.load_dictionary(
                str(resources.files("symspellpy") / "frequency_dictionary_en_82_765.txt"), 0, 1
            )
        for word, count in (self.lexicon or {}).items():
            self._speller.create_dictionary_entry(characters.lower(word), max(1, round(count)))

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """For each word, in lower case, up to five known words: nearest first, and then commonest."""
        lookup, verbosity = self._speller.lookup, Verbosity[self.verbosity.upper()]
        return [[each.term for each in lookup(word, verbosity)[:5]] for word in characters.lower_each(words)]


class Trained(Lookup):
    """`Lookup` with the right spellings of the training data added to its dictionary. The options are the same."""

    def fit(self, examples: Sequence[Example[str, str]]) -> None:
        """Count the right spellings in `examples`. Together they weigh as much as the whole dictionary did."""
        weight = max(1, sum(self._speller.words.values()) // max(1, len(examples)))
        for word, count in Counter(characters.lower(example.target) for example in examples).items():
            self._speller.create_dictionary_entry(word, count * weight)
