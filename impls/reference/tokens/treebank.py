"""The Penn Treebank's convention: clitics and punctuation stand alone, and hyphenated words stay whole.

The input is one sentence, so only its last full stop is a token. Quotes and brackets are not rewritten.
"""

from impls.reference._english.contractions import clitic_pattern
from impls.reference.tokens.patterns import ANY_CHARACTER, Matches, first_that_matches

__all__ = ["Treebank"]

_CLITIC = clitic_pattern("['’]")
_LAST_STOP = r"""\.(?=["'”’)\]}]*+\s*+\Z)"""
_INSIDE = (
    r"\w",
    r"[/+=~^|*\\]",
    r"-(?!-)",
    rf"(?!{_LAST_STOP})\.(?!\.\.)",
    r"[,:](?=\d)",
    r"(?<=\w)['’&](?=\w)",
)
_RULES = {
    "first half of a fused word": r"(?i:can(?=not\b)|gon(?=na\b)|wan(?=na\b)|got(?=ta\b)|(?:lem|gim)(?=me\b))",
    "plain word": r"[A-Za-z]++(?=\s)",
    "clitic": _CLITIC,
    "ellipsis or dash": r"\.{3,}+|-{2,}+",
    "word or number": rf"(?:(?!{_CLITIC})(?:{'|'.join(_INSIDE)}))++",
    "quotes": "``|''",
    "any other character": ANY_CHARACTER,
}


class Treebank(Matches):
    """Tokenises one English sentence as the Penn Treebank does.

    >>> text = "Dr. Li doesn't sell well-made hats, at $4.50."
    >>> " ".join(span.of(text) for span in Treebank().split(text))
    "Dr. Li does n't sell well-made hats , at $ 4.50 ."
    """

    _pattern = first_that_matches(_RULES.values())
