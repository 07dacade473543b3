"""English function words: the table of closed classes, and the lists of them that single stages need."""

from impls.reference._english.contractions import CONTRACTIONS

# Rows are keyed by the words' usual universal part-of-speech tag and by the class that a learner sees as a feature.
# With no tag, the words are not of a closed class. With no class, a learner treats them as it does any other word.
# Saved models have weights for these classes, so moving a word changes what they predict.
_TABLE = {
    ("DET", "determiner"): "a an the this that these those some any each every no another either neither all both",
    ("PRON", "possessive"): "my your his her its our their",
    ("PRON", "subject"): "i he she we they",
    ("PRON", "object"): "me him us them myself yourself himself herself itself ourselves themselves",
    ("PRON", "pronoun"): "you it there someone anyone everyone nobody something anything everything nothing",
    ("PRON", "question"): "what who whom whose which",
    ("PRON", None): """
        mine yours hers ours theirs yourselves oneself whoever whatever whichever somebody anybody everybody none
    """,
    ("ADP", "preposition"): """
        of in on at by for from to with about into over under between through during without within against
        among across around near per than via upon toward towards
    """,
    ("ADP", "adverb"): "out up",
    ("ADP", None): """
        onto throughout amongst along above below behind beside besides beyond despite except off like versus
    """,
    ("CCONJ", "conjunction"): "and or but nor &",
    ("SCONJ", "subordinator"): "if because although though while since unless whether as after before until",
    ("SCONJ", None): "whereas till",
    ("AUX", "auxiliary"): """
        am is are was were be been being have has had do does did can could will would shall should may might must
    """,
    ("AUX", None): "cannot ought 'm 're 've 'll 'd ca wo",
    ("PART", "adverb"): "not",
    ("PART", None): "n't 's",
    (None, "question"): "why how when where",
    (None, "subordinator"): "so",
    (None, "adverb"): "very too also just really now then here again ever never always however well",
    (None, "greeting"): "hi hello hey dear thanks thank please regards cheers sincerely yes ok okay sorry oh lol",
}

CLOSED_CLASS_WORDS = frozenset(word for (tag, _), words in _TABLE.items() if tag for word in words.split())
CLASS_OF = {word: name for (_, name), words in _TABLE.items() if name for word in words.split()}

STOP_WORDS = (CLOSED_CLASS_WORDS - {"cannot", "since", "nobody", "like"}) | frozenset(
    """
    again also doing few further having here how just more most much many now once only other own same so such then
    too very when where why
    """.split()
).union(CONTRACTIONS)
"""Most function words, and the commonest adverbs and quantifiers."""

FORMS_BY_LEMMA = {
    "be": "am is are was were been being 'm 're",
    "have": "has had having 've",
    "do": "does did done doing",
    "will": "'ll wo",
    "would": "'d",
    "can": "ca",
    "not": "n't",
    "a": "an",
    "this": "these",
    "that": "those",
    "I": "i me",
    "we": "us",
    "he": "him",
    "they": "them",
    "my": "mine",
    "your": "yours",
}
"""The inflected forms of function words, under their lemmas in Universal Dependencies."""

BEFORE_NOUN = frozenset("a an the my your his its our their every each another no".split())
"""After these words comes a noun or an adjective, and not a verb."""

# Capitalised, these words start a sentence: they are not the rest of a name, as in "U.S. Navy".
SENTENCE_OPENERS = frozenset(
    """
    A An The This That These Those There Here My Your His Her Its Our Their Some Any Each Every All Both No
    I You He She It We They What Who Why How When Where Which
    And But Or So Yet If As Because Although Though While Since After Before However Then Also Now Still Meanwhile
    In On At For From With By To Is Are Was Were Do Does Did Can Could Would Should Please Let Thanks Thank Yes
    """.split()
)
