"""What the spellers share: their lexicon, and the handling of capitals and of what is not a word."""

import math
from collections import Counter

from harness.protocol import Lexicon, Unavailable, characters
from impls.reference._english.lexicon import english_frequencies


def log_probabilities(lexicon: Lexicon | None, lang: str) -> dict[str, float]:
    """The natural log probability of each word of `lexicon`, or with none of a general lexicon of `lang`."""
    if lexicon is None:
        if lang != "en":
            raise Unavailable(f"It has no lexicon for {lang!r}. Give one with :lexicon=FILE")
        return english_frequencies()
    counts: Counter[str] = Counter()
    for word, count in lexicon.items():
        counts[plain(word, lang)] += count  # type: ignore[assignment]
    total = counts.total()
    return {word: math.log(count / total) for word, count in counts.items()}


def plain(word: str, lang: str) -> str:
    """`word` in the lower case of `lang` with straight apostrophes, which is how the lexicon has it."""
    return characters.lower(word, lang).replace("’", "'")


def written_like(word: str, correction: str, lang: str = "en") -> str:
    """Give `correction`, which is in lower case, the capitals of the typed `word`, in the language `lang`.

    >>> written_like("Teh", "the"), written_like("TEH", "the"), written_like("iPhone", "iphone")
    ('The', 'THE', 'iPhone')
    """
    if plain(word, lang) == correction:
        return str(word)
    if len(word) > 1 and word.isupper():
        return characters.upper(correction, lang)
    if word[:1].isupper() or correction.startswith("i'"):
        return characters.upper(correction[:1], lang) + correction[1:]
    return correction


def is_correctable(word: str) -> bool:
    """Whether `word` is all letters and apostrophes. Numbers, symbols and the empty string are left alone."""
    return characters.is_letters(word.replace("'", ""))


def has_letters_of(word: str, correction: str) -> bool:
    """Whether the two share a letter. Without this, a short word in another script would be corrected."""
    return not set(word).isdisjoint(correction)
