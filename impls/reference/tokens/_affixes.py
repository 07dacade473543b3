"""The words that join on to the start or the end of a stem, learned from multiword tokens.

*aplicándolo* → *aplicando* + *lo* teaches that the ending *ándolo* stands for *…ando* + *lo*, and Hebrew *ובבית* that
the beginning *וב* stands for *ו* + *ב* + *…*. Any known beginning may go with any known ending.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from os.path import commonprefix
from typing import NamedTuple

Words = tuple[str, ...]


class Affix(NamedTuple):
    """Letters at one edge of a token, the `words` that they stand for, and what they leave `joined` to the stem."""

    letters: str = ""
    words: Words = ()
    joined: str = ""


class Reading(NamedTuple):
    """A token as the words `before` its stem, the `stem`, and the words `after` it."""

    before: Words
    stem: str
    after: Words

    @property
    def words(self) -> Words:
        """All the words, in order."""
        return (*self.before, self.stem, *self.after)


def around_stem(words: Words) -> Reading:
    """A token's `words` as a reading. The longest is the stem."""
    at = words.index(max(words, key=len))
    return Reading(words[:at], words[at], words[at + 1 :])


def affixes_of(form: str, reading: Reading) -> tuple[Affix, Affix]:
    """The beginning and the ending that turn `form` into `reading`: all of it but what it shares with the stem.

    >>> affixes_of("aplicándolo", around_stem(("aplicando", "lo")))[1]
    Affix(letters='ándolo', words=('lo',), joined='ando')
    """
    before, stem, after = reading
    if "".join(reading.words) == form:
        return Affix("".join(before), before), Affix("".join(after), after)
    if before:
        start, in_stem, size = SequenceMatcher(None, form, stem, autojunk=False).find_longest_match()
    else:
        start, in_stem, size = 0, 0, len(commonprefix([form, stem]))
    return Affix(form[:start], before, stem[:in_stem]), Affix(form[start + size :], after, stem[in_stem + size :])


class Affixes:
    """The productive beginnings and endings of `forms`, which has how often each form stood for which words."""

    def __init__(self, forms: Mapping[str, Counter[Words]]) -> None:
        beginnings: dict[Affix, list[int]] = defaultdict(list)
        endings: dict[Affix, list[int]] = defaultdict(list)
        for form, seen in forms.items():
            for words, count in seen.items():
                if len(words) > 1:
                    beginning, ending = affixes_of(form, around_stem(words))
                    if len(beginning.letters) + len(ending.letters) < len(form):
                        beginnings[beginning].append(count)
                        endings[ending].append(count)
        self._beginnings, self._endings = _productive(beginnings), _productive(endings)
        self._starts, self._ends = tuple(self._beginnings), tuple(self._endings)
        self._lengths = range(1, max(map(len, self._starts + self._ends), default=0) + 1)

    def fit_on(self, form: str) -> bool:
        """Whether `form` has a known beginning or ending. It is quicker than `readings`."""
        return form.startswith(self._starts) or form.endswith(self._ends)

    def readings(self, form: str) -> Iterator[Reading]:
        """`form` as one word, and then with each known beginning and ending that leave a letter between them."""
        lengths = self._lengths[: len(form) - 1]
        endings = _look_up(self._endings, [form[-length:] for length in lengths])
        for beginning in _look_up(self._beginnings, [form[:length] for length in lengths]):
            for ending in endings:
                core = form[len(beginning.letters) : len(form) - len(ending.letters)]
                if core and (beginning.words or ending.words or core == form):
                    yield Reading(beginning.words, beginning.joined + core + ending.joined, ending.words)


def _productive(counts: Mapping[Affix, list[int]]) -> dict[str, list[Affix]]:
    """The affixes by their letters. One that is in a single form, and a repeated one, is just part of that form."""
    by_letters = defaultdict(list)
    for affix, of_each_form in sorted(counts.items()):
        if affix.letters and (len(of_each_form) > 1 or of_each_form == [1]):
            by_letters[affix.letters].append(affix)
    return dict(by_letters)


def _look_up(affixes: Mapping[str, list[Affix]], edges: Iterable[str]) -> list[Affix]:
    return [_NO_AFFIX, *[affix for letters in edges if letters in affixes for affix in affixes[letters]]]


_NO_AFFIX = Affix()
