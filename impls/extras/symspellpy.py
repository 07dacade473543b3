"""symspellpy: the symmetric delete algorithm, with the English dictionary that it ships."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources

from symspellpy import SymSpell, Verbosity

from harness.protocol import Lexicon, characters


@dataclass
class Lookup:
    """Corrects single words with `SymSpell.lookup`.

    Args:
        lexicon: The known words, with their counts. By default, symspellpy's English dictionary.
        max_distance: The most edits that a correction may need.
    """

    lexicon: Lexicon | None = None
    max_distance: int = 2

    def __post_init__(self) -> None:
        self._speller = SymSpell(self.max_distance)
        if self.lexicon is None:
            self._speller.load_dictionary(
                str(resources.files("symspellpy") / "frequency_dictionary_en_82_765.txt"), 0, 1
            )
        for word, count in (self.lexicon or {}).items():
            self._speller.create_dictionary_entry(characters.lower(word), max(1, round(count)))

    def predict(self, words: Sequence[str]) -> list[list[str]]:
        """For each word, in lower case, the known words at the smallest distance from it, commonest first."""
        typed = characters.lower_each(words)
        return [[each.term for each in self._speller.lookup(word, Verbosity.CLOSEST)] for word in typed]
