"""How much of a text is missing from what its token ids decode to.

Folding is not loss: case, the accents of Latin, Greek and Cyrillic letters, compatibility forms such as `ﬁ`, and the
kind of one space between two words. Any other character that does not come back is lost, whether it became an unknown
token or a normaliser deleted it.
"""

import re
import unicodedata
from collections import Counter
from functools import cache

_FOLDED_AWAY = re.compile(r"[\s\u0300-\u036f]")


def utf8_length(text: str) -> int:
    """The number of bytes that `text` has in UTF-8."""
    return len(text.encode(errors="surrogatepass"))


def lost_bytes(text: str, decoded: str) -> int:
    """The bytes of the characters of `text` that `decoded` lacks. Order is ignored, so the time is linear.

    >>> lost_bytes("Café ﬁn", "cafe fin"), lost_bytes("a 猫", "a"), lost_bytes("    pass", "pass")
    (0, 3, 4)
    """
    left, lost = Counter("".join(map(_folded, decoded))), 0
    for character, times in Counter(text).items():
        parts = Counter(_folded(character))
        kept = min([times, *(left[part] // each for part, each in parts.items())])
        for part, each in parts.items():
            left[part] -= kept * each
        lost += (times - kept) * utf8_length(character)
    return lost + max(0, _layout(text) - _layout(decoded))


@cache
def _folded(character: str) -> str:
    return _FOLDED_AWAY.sub("", unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", character).casefold()))


def _layout(text: str) -> int:
    """How much white space `text` has beyond one character between each two words."""
    return len(text) - len(" ".join(text.split()))
