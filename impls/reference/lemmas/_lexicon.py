"""Outside knowledge of words: a table of forms and lemmas that the user gives and, in English, WordNet."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from harness.protocol import characters
from impls.reference._lookups import table
from impls.reference.lemmas._candidate_kernels import Hints
from impls.reference.lemmas._memory import LONGEST_WORD
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table import Tally

Forms = Mapping[str, str | Sequence[str]]

_NO_STRINGS = Strings.of([])


class Lexicon:
    """Lists lemmas for a word, and gives each lemma a class: its parts of speech, and how many forms it has."""

    def __init__(self, forms: Forms, lang: str) -> None:
        self._forms, self._lang = forms, lang
        self._irregular: dict[str, list[str]] = {}
        classes: defaultdict[str, int] = defaultdict(int)
        if lang == "en":
            for bit, lemmas in enumerate(table("en_lemma_index").values()):
                for lemma in lemmas:
                    classes[lemma] |= 1 << bit
            for form, lemmas in chain.from_iterable(each.items() for each in table("en_lemma_exc").values()):
                self._irregular[form] = list(dict.fromkeys([*self._irregular.get(form, ()), *lemmas]))
        for lemma, count in Counter(chain.from_iterable(map(_each, forms.values()))).items():
            lower = characters.lower(lemma, lang)
            classes[lower] |= 16 if lower != lemma else 32 << (count > 1) + (count > 7) + (count > 31)
        self.has_words = bool(classes)
        self.classes = Tally(list(classes), list(classes.values())).table(np.ones(len(classes), np.int64))

    def hints(self, words: Sequence[str], chosen: Sequence[int]) -> Hints:
        """The lemmas that are listed for the `words` at the positions `chosen`, as written or in the other case."""
        first, lemmas, sources = np.zeros(len(chosen) + 1, np.int64), [], []
        if not self.has_words:
            return Hints(first, _NO_STRINGS, first[:0])
        words = [words[at] for at in chosen]
        listed, irregular = self._forms.get, self._irregular.get
        for n, (word, lower) in enumerate(zip(words, characters.lower_each(words, self._lang), strict=True)):
            other = lower if word != lower else word.capitalize()
            for source, found in ((1, listed(word)), (2, listed(other)), (4, irregular(lower))):
                for lemma in _each(found) if found else ():
                    if 0 < len(lemma) <= LONGEST_WORD:
                        lemmas.append(lemma)
                        sources.append(source)
            first[n + 1] = len(lemmas)
        return Hints(first, Strings.of(characters.lower_each(lemmas, self._lang)), np.array(sources, np.int64))


def _each(lemmas: str | Sequence[str]) -> Sequence[str]:
    return (lemmas,) if isinstance(lemmas, str) else lemmas
