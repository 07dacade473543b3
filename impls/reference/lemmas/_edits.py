"""An edit turns a word into its lemma by changing its two ends."""

from typing import NamedTuple

_LONGEST_FRONT = 5


class Edit(NamedTuple):
    """Replaces `old_front` with `new_front`, and `old_back` with `new_back`. It fits any longer word that has both."""

    old_front: str = ""
    new_front: str = ""
    old_back: str = ""
    new_back: str = ""


def shared_length(one: str, other: str) -> int:
    """How many letters two strings have in common at their start."""
    for length, (letter, other_letter) in enumerate(zip(one, other, strict=False)):
        if letter != other_letter:
            return length
    return min(len(one), len(other))


def edit_between(word: str, lemma: str) -> Edit:
    """The edit from `word` to `lemma`. It changes the front only if that keeps at least two more letters.

    >>> edit_between("ponies", "pony")
    Edit(old_front='', new_front='', old_back='ies', new_back='y')
    >>> edit_between("gemacht", "machen")
    Edit(old_front='ge', new_front='', old_back='t', new_back='en')
    """
    kept, old, new = shared_length(word, lemma), 0, 0
    needed = kept + 2
    for start in range(min(_LONGEST_FRONT, len(word) - needed) + 1):
        for lemma_start in range(min(_LONGEST_FRONT, len(lemma) - needed) + 1):
            if (length := shared_length(word[start:], lemma[lemma_start:])) >= needed:
                kept, old, new, needed = length, start, lemma_start, length + 1
    return Edit(word[:old], lemma[:new], word[old + kept :], lemma[new + kept :])
