"""English contractions: which there are, where they part, and how they are spelled out."""

CONTRACTIONS = tuple(
    """
    ain't aren't can't couldn't didn't doesn't don't hadn't hasn't haven't isn't mustn't needn't shouldn't wasn't
    weren't won't wouldn't i'm i've i'll i'd you're you've you'll you'd he's he'll he'd she's she'll she'd it's
    it'll we're we've we'll we'd they're they've they'll they'd that's there's here's what's who's where's how's
    let's could've should've would've
    """.split()
)

_ALSO_WORDS = frozenset("ill id well were wed hell shell shed its lets".split())
WITHOUT_APOSTROPHE = {each.replace("'", ""): each for each in CONTRACTIONS if each.replace("'", "") not in _ALSO_WORDS}
"""From *dont* to *don't*, and so on. Spellings that are words themselves are left out."""

# Two words written as one, with a bar where they part. Forms that are also words (well, were, its) are absent.
FUSED = """
    can|not gon|na wan|na got|ta lem|me gim|me out|ta kind|a sort|a a|lot
    ai|nt are|nt ca|nt could|nt did|nt does|nt do|nt had|nt has|nt have|nt is|nt should|nt was|nt were|nt
    wo|nt would|nt i|m i|ve you|re you|ve you|ll they|re they|ve we|ve that|s what|s there|s he|s she|s
""".split()

_WHOLE = {"can't": "cannot", "won't": "will not", "shan't": "shall not", "let's": "let us", "ain't": "is not"}
_CLITICS = {"n't": "not", "'ll": "will", "'re": "are", "'ve": "have", "'m": "am", "'d": "would"}

BEFORE_IS = frozenset("he she it that there here what who where how when why".split())
"""After these words, *'s* is not a possessive."""


def clitic_pattern(apostrophe: str) -> str:
    """A regular expression for a clitic such as *n't* or *'ll*. `apostrophe` is one for the apostrophes to accept."""
    return rf"(?i:n{apostrophe}t|{apostrophe}(?:s|m|d|re|ve|ll))(?!\w)"


def expand_clitic(word: str, before: str = "") -> str:
    """Spell out a contraction, or a clitic that is a token of its own. Any other word is returned as it is.

    `before` is the previous token. An *'s* becomes *is* only where it cannot be a possessive.

    >>> [expand_clitic(word) for word in ("What're", "can’t", "it's", "Li's", "n't")]
    ['What are', 'cannot', 'it is', "Li's", 'not']
    """
    plain = word.replace("’", "'")
    if "'" not in plain:
        return word
    lower = plain.lower()
    if lower in _WHOLE:
        return plain[0] + _WHOLE[lower][1:] if lower != "ain't" else _WHOLE[lower]
    if lower.endswith("'s") and (lower[:-2] or before.lower()) in BEFORE_IS:
        return f"{plain[:-2]} is".lstrip()
    clitic = next((clitic for clitic in _CLITICS if lower.endswith(clitic)), None)
    return f"{plain[: -len(clitic)]} {_CLITICS[clitic]}".lstrip() if clitic else word
