"""English function words, by their usual universal part-of-speech tag."""

_TABLE = {
    "DET": "a an the this that these those some any each every no another either neither all both",
    "PRON": """
        i me my mine myself you your yours yourself yourselves he him his himself she her hers herself it its itself
        we us our ours ourselves they them their theirs themselves who whom whose which what whoever whatever
        whichever someone somebody something anyone anybody anything everyone everybody everything nobody nothing
        none there oneself
    """,
    "ADP": """
        of in on at by for from to with about into onto over under between through throughout during without within
        against among amongst across around along near per than via upon toward towards above below behind beside
        besides beyond despite except off up out like versus
    """,
    "CCONJ": "and or but nor &",
    "SCONJ": "if because although though while whereas since unless whether as after before until till",
    "AUX": """
        am is are was were be been being have has had do does did can cannot could will would shall should may might
        must ought 'm 're 've 'll 'd ca wo
    """,
    "PART": "not n't 's",
}

CLOSED_CLASSES = {tag: tuple(words.split()) for tag, words in _TABLE.items()}
CLOSED_CLASS_WORDS = frozenset(word for words in CLOSED_CLASSES.values() for word in words)

CONTRACTIONS = tuple(
    """
    ain't aren't can't couldn't didn't doesn't don't hadn't hasn't haven't isn't mustn't needn't shouldn't wasn't
    weren't won't wouldn't i'm i've i'll i'd you're you've you'll you'd he's he'll he'd she's she'll she'd it's
    it'll we're we've we'll we'd they're they've they'll they'd that's there's here's what's who's where's how's
    let's could've should've would've
    """.split()
)
