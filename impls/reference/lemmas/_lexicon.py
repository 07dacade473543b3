"""Outside knowledge of words: a table of forms and lemmas that the user gives and, in English, WordNet."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from harness.protocol import characters
from impls.reference._lookups import table
from impls.reference.lemmas._candidate_kernels import Hints
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table import Tally

_Lemmas = str | Sequence[str]

_AS_WRITTEN, _IN_OTHER_CASE, _IRREGULAR = 1, 2, 4
_CAPITALISED, _FEWEST_FORMS = 16, 32  # bits of a class. The lowest four are WordNet's parts of speech
_NO_HINTS = Hints(np.zeros(0, np.int64), np.zeros(0, np.int64), Strings.of([]))


class Lexicon:
    """Lists lemmas for a word, and gives each lemma a class: its parts of speech, and about how many forms it has."""

    def __init__(self, forms: Mapping[str, _Lemmas], lang: str) -> None:
        self._forms, self._lang = forms, lang
        self._irregular: dict[str, list[str]] = {}
        classes: defaultdict[str, int] = defaultdict(int)
        if lang == "en":
            for bit, lemmas in enumerate(table("en_lemma_index").values()):
                for lemma in lemmas:
                    classes[lemma] |= 1 << bit
            for exceptions in table("en_lemma_exc").values():
                for form, lemmas in exceptions.items():
                    self._irregular.setdefault(form, []).extend(lemmas)
        for lemma, count in Counter(_flattened(forms.values())).items():
            lower, size = characters.lower(lemma, lang), (count > 1) + (count > 7) + (count > 31)
            classes[lower] |= _CAPITALISED if lower != lemma else _FEWEST_FORMS << size
        self.has_words = bool(classes)
        self.classes = Tally(list(classes), list(classes.values())).table(np.ones(len(classes), np.int64))

    def hints(self, words: Sequence[str], chosen: Sequence[int]) -> Hints:
        """The lemmas that are listed for the `words` at the positions `chosen`."""
        if not self.has_words:
            return _NO_HINTS
        found = sorted(
            (at, source, lemma)
            for at, source, lemmas in self._entries(chosen, [words[at] for at in chosen])
            for lemma in ((lemmas,) if isinstance(lemmas, str) else lemmas)
        )
        if not found:
            return _NO_HINTS
        positions, sources, lemmas = zip(*found, strict=True)
        return Hints(np.array(positions), np.array(sources), Strings.of(lemmas).lower(self._lang))

    def _entries(self, positions: Sequence[int], words: list[str]) -> Iterator[tuple[int, int, _Lemmas]]:
        """Yield the position of each of `words` that is listed, how it was found, and its lemmas."""
        lower, listed = characters.lower_each(words, self._lang), self._forms.get
        if self._irregular:
            for at, lemmas in zip(positions, map(self._irregular.get, lower), strict=True):
                if lemmas:
                    yield at, _IRREGULAR, lemmas
        if self._forms:
            for at, word, in_lower in zip(positions, words, lower, strict=True):
                if as_written := listed(word):
                    yield at, _AS_WRITTEN, as_written
                    if word == in_lower:
                        continue
                if in_other_case := listed(word.capitalize() if word == in_lower else in_lower):
                    yield at, _IN_OTHER_CASE, in_other_case


def _flattened(values: Iterable[_Lemmas]) -> Iterator[str]:
    for lemmas in values:
        if isinstance(lemmas, str):
            yield lemmas
        else:
            yield from lemmas
