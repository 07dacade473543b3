"""An English word's likely part of speech, from a list of the closed classes and a few suffixes, with no tagger."""

from impls.reference._english.function_words import CLASS_OF

_SUFFIXES = {"adverb": "ly", "verb": "ing ed ize ise", "adjective": "ous ful ive ble al ess est ic", "plural": "s"}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}


def likely_class(word: str) -> str:
    """Guess a word's class from the word alone. A contraction has the class of its first part.

    >>> likely_class("The"), likely_class("we'll"), likely_class("walked"), likely_class("Okoro")
    ('determiner', 'subject', 'verb', 'name')
    """
    lower = word.lower().replace("’", "'").removesuffix("n't").partition("'")[0]
    if lower in CLASS_OF:
        return CLASS_OF[lower]
    if not word[:1].isalpha():
        return "number" if word[:1].isdigit() else "symbol"
    if word[0].isupper():
        return "name"
    return _BY_SUFFIX.get(lower[-3:]) or _BY_SUFFIX.get(lower[-2:]) or _BY_SUFFIX.get(lower[-1:], "noun")
