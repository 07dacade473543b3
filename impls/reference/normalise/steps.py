"""Steps of normalisation. Each turns a sentence's words into as many forms, so they compose in any order.

A form may be several words, or empty if the word is removed.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby, pairwise, product

from harness.protocol import Replacements, characters
from impls.reference._english.contractions import WITHOUT_APOSTROPHE, expand_clitic
from impls.reference._english.informal import ABBREVIATIONS, INFORMAL, NAMES, RESPONSES
from impls.reference._english.lexicon import english_dictionary, english_frequencies
from impls.reference._lookups import table
from impls.reference._stand_ins import CAPITAL, stand_ins
from impls.reference._trie import Trie

__all__ = ["STEPS", "Step", "replacing", "unstretched"]

Step = Callable[[Sequence[str]], list[str]]
"""A function from a sentence's words to one form for each."""

_DOTTED = re.compile(rf"(?:[A-Z{CAPITAL}]\.)+[A-Z{CAPITAL}]\.?")
_FILLER = re.compile(r"u+h+m*|u+m+|e+r|e+r+m+|e+h+m*|a+h+|h+m+|m{3,}")
_HYPHENS = ("-", "\u2010", "\u2011")
_AFTER_SHARED_HYPHEN = frozenset(("and", "or", "nor", "to", "&", "/", ","))  # as in "pre- and post-war"
_STRETCHED = re.compile(r"([a-z])\1\1")
_URL = re.compile(
    r"(?:https?://|www\.)\S+|[\w-]+(?:\.[\w-]+)*\.(?:com|org|net|edu|gov|io|co|uk|de|info)(?:/\S*)?", re.I
)
_EMAIL = re.compile(r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+")
_NUMBER = re.compile(r"[+-]?\d+(?:[.,:/-]\d+)*")
_BRITISH = re.compile(r"(?<=[iy])s(?=e[drs]?|ers|ing|ation|able)|(?<=o)u(?=r)|(?<=t)re(?=s?$)")
_AMERICAN = {"s": "z", "u": "", "re": "er"}
_MOST_RUNS, _LONGEST = 6, 60


def _each(change: Callable[[str], str]) -> Step:
    """A step that applies `change` to each word."""
    return lambda words: list(map(change, words))


def _removing(is_unwanted: Callable[[str], object]) -> Step:
    """A step that empties each word for which `is_unwanted` is true."""
    return lambda words: ["" if is_unwanted(word) else word for word in words]


def _cased_like(word: str, form: str) -> str:
    """`form`, with a capital if `word` has one and is more than one letter."""
    return form[:1].upper() + form[1:] if word[:1].isupper() and len(word) > 1 else form


def _looking_up(forms: Callable[[], Replacements]) -> Step:
    """A step that replaces words from a table. `forms` gives the table, so that it is only read when needed."""

    def step(words: Sequence[str]) -> list[str]:
        known = forms()
        return [_cased_like(word, known[lower]) if (lower := word.lower()) in known else word for word in words]

    return step


def _careful_case(words: Sequence[str]) -> list[str]:
    """Lower the case of all words, except one in capitals, such as *US*, that has no neighbour in capitals."""
    loud = [False, *(len(word) > 1 and word.isupper() for word in words), False]
    lower = characters.lower_each(words)
    return [word if loud[i] and not (loud[i - 1] or loud[i + 1]) else lower[i - 1] for i, word in enumerate(words, 1)]


def _clitics(words: Sequence[str]) -> list[str]:
    """Spell out contractions, whether whole (*can't*) or in two tokens (*ca*, *n't*)."""
    forms = [expand_clitic(word, before) for before, word in pairwise(["", *words])]
    for position, (word, after) in enumerate(pairwise(words)):
        if after.lower() in ("n't", "n’t") and (whole := {"ca": "can", "wo": "will", "sha": "shall"}.get(word.lower())):
            forms[position] = _cased_like(word, whole)
    return forms


def _acronym(word: str) -> str:
    """Drop the dots of an acronym, and give a known name its standard form. With dots, a name may be in lower case."""
    if "." not in word:
        return NAMES.get(word, word)
    plain = word.replace(".", "")
    if (name := NAMES.get(plain.upper())) and _DOTTED.fullmatch(word.upper()):
        return name
    return plain if _DOTTED.fullmatch(stand_ins(word)) else word


def _filler(word: str) -> str:
    """Remove a sound of hesitation, and spell one that is an answer, such as *uh-huh*, in its standard way."""
    lower = word.lower()
    if response := RESPONSES.get(lower.replace("-", "")):
        return _cased_like(word, response)
    return "" if _FILLER.fullmatch(lower) and word not in ("ER", "UM", "HM", "AH") else word


def _fragments(words: Sequence[str]) -> list[str]:
    """Remove each word that was broken off, which a hyphen ends: *main- mainly*.

    A hyphen that is a word of its own may be a dash, so it counts only if the next word starts the broken one again.
    """
    forms, lower = list(words), [*characters.lower_each(words), "", ""]
    for at, (word, after, later) in enumerate(zip(lower, lower[1:], lower[2:], strict=False)):
        if word.endswith(_HYPHENS) and characters.is_letters(word[:-1].replace("'", "").replace("’", "")):
            if after.startswith(word[:-1]) or not _shares_hyphen(lower[at + 1 : at + 5]):
                forms[at] = ""
        elif after in _HYPHENS and characters.is_letters(word) and later.startswith(word):
            forms[at : at + 2] = "", ""
    return forms


def _shares_hyphen(following: Sequence[str]) -> bool:
    """Whether the words `following` a hyphen go on to complete it, as *and post-war* completes *pre-*."""
    return following[0] in _AFTER_SHARED_HYPHEN and any(mark in word for word in following[1:] for mark in _HYPHENS)


def _informal(word: str) -> str:
    """Replace a listed informal word, or restore a missing apostrophe or the *g* of *-ing*."""
    lower = word.lower().replace("’", "'")
    if form := INFORMAL.get(lower) or WITHOUT_APOSTROPHE.get(lower):
        return _cased_like(word, form)
    if lower.endswith(("in", "in'")) and len(lower) > 3 and not word.istitle():
        clipped, dictionary = lower.removesuffix("'"), english_dictionary()
        return f"{clipped}g" if f"{clipped}g" in dictionary and clipped not in dictionary else word
    return word


def unstretched(word: str) -> str | None:
    """The most frequent English word made by cutting each run of a letter in `word` to one or two, or None.

    >>> unstretched("coool"), unstretched("sooo"), unstretched("zzzq")
    ('cool', 'so', None)
    """
    runs = [(letter, len(list(run))) for letter, run in groupby(word.lower())]
    if len(runs) > _LONGEST or sum(length > 1 for _, length in runs) > _MOST_RUNS:
        return None
    known = english_frequencies()
    spellings = map("".join, product(*((2 * letter, letter) if length > 1 else letter for letter, length in runs)))
    return max((each for each in spellings if each in known), key=known.__getitem__, default=None)


def _stretched(word: str) -> str:
    """Shorten a word that has a letter three times in a row, as *sooo* has."""
    form = word.isalpha() and _STRETCHED.search(word.lower()) and len(set(word.lower())) > 1 and unstretched(word)
    return _cased_like(word, form) if form else word


@cache
def _to_american() -> dict[str, str]:
    return {
        british: american for british, american in table("en_lexeme_norm").items() if _is_spelling(british, american)
    }


def _is_spelling(british: str, american: str) -> bool:
    """Whether the two differ just as British and American spellings do. The source table has slang too."""
    return british != american == _BRITISH.sub(lambda found: _AMERICAN[found[0]], british)


@cache
def _to_british() -> dict[str, str]:
    """American spellings with their British ones, except for *-ter*, since *meter* is British too."""
    return {american: british for british, american in _to_american().items() if not british.endswith(("tre", "tres"))}


def _is_punctuation(word: str) -> bool:
    return not word.isalnum() and all(unicodedata.category(each).startswith("P") for each in word)


def _without_symbols(word: str) -> str:
    """Remove a word's symbols, and the `#` or `@` that starts a hashtag or a handle."""
    return "".join(each for each in word.lstrip("#@") if not unicodedata.category(each).startswith("S"))


def replacing(lexicon: Replacements) -> Step:
    """Make a step that replaces the words and expressions of `lexicon` by their forms, longest match first.

    An entry with a capital matches only as written, and any other in any case. An expression's form takes the place of
    its first word, and its other words become empty.

    >>> replacing({"united states": "usa", "US": "usa"})("United States , US , us".split())
    ['usa', '', ',', 'usa', ',', 'us']
    """
    forms = {tuple(variant.split()): form for variant, form in lexicon.items()}
    trie = Trie(forms)

    def step(words: Sequence[str]) -> list[str]:
        lower, result = characters.lower_each(words), list(words)
        start = 0
        while start < len(words):
            end, _, spelled = max((trie.longest(each, start), each is words, each) for each in (words, lower))
            if end > start:
                result[start:end] = [forms[tuple(spelled[start:end])], *[""] * (end - start - 1)]
            start = max(end, start + 1)
        return result

    return step


STEPS: dict[str, Step] = {
    "case": characters.lower_each,
    "careful-case": _careful_case,
    "clitics": _clitics,
    "acronyms": _each(_acronym),
    "abbreviations": _looking_up(lambda: ABBREVIATIONS),
    "informal": _each(_informal),
    "stretched": _each(_stretched),
    "fillers": _each(_filler),
    "fragments": _fragments,
    "american": _looking_up(_to_american),
    "british": _looking_up(_to_british),
    "punctuation": _removing(_is_punctuation),
    "numbers": _removing(_NUMBER.fullmatch),
    "symbols": _each(_without_symbols),
    "urls": _removing(lambda word: _URL.fullmatch(stand_ins(word))),
    "emails": _removing(lambda word: _EMAIL.fullmatch(stand_ins(word))),
}
