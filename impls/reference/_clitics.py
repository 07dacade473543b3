"""English contractions, spelled out."""

_WHOLE = {"can't": "cannot", "won't": "will not", "shan't": "shall not", "let's": "let us", "ain't": "is not"}
_CLITICS = {"n't": "not", "'ll": "will", "'re": "are", "'ve": "have", "'m": "am", "'d": "would"}
_BEFORE_IS = frozenset("he she it that there here what who where how when why".split())


def expand_clitic(word: str, before: str = "") -> str:
    """A clitic may also be a token of its own. An *'s* is taken for *is* only where it cannot be a possessive.

    >>> [expand_clitic(word) for word in ("What're", "can’t", "it's", "Li's", "n't")]
    ['What are', 'cannot', 'it is', "Li's", 'not']
    """
    plain = word.replace("’", "'")
    if "'" not in plain:
        return word
    lower = plain.lower()
    if lower in _WHOLE:
        return plain[0] + _WHOLE[lower][1:] if lower != "ain't" else _WHOLE[lower]
    if lower.endswith("'s") and (lower[:-2] or before.lower()) in _BEFORE_IS:
        return f"{plain[:-2]} is".lstrip()
    clitic = next((clitic for clitic in _CLITICS if lower.endswith(clitic)), None)
    return f"{plain[: -len(clitic)]} {_CLITICS[clitic]}".lstrip() if clitic else word
