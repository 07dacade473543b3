"""An English word's likely part of speech, from a list of the closed classes and a few suffixes, with no tagger."""

_CLOSED = {
    "determiner": "a an the this that these those some any each every no another either neither all both",
    "possessive": "my your his her its our their",
    "subject": "i he she we they",
    "pronoun": "you it there someone anyone everyone nobody something anything everything nothing",
    "object": "me him us them myself yourself himself herself itself ourselves themselves",
    "question": "what who whom whose which why how when where",
    "preposition": """
        of in on at by for from to with about into over under between through during without within against
        among across around near per than via upon toward towards
    """,
    "conjunction": "and or but nor &",
    "subordinator": "if because although though while since unless whether as after before until so",
    "auxiliary": """
        am is are was were be been being have has had do does did can could will would shall should may might must
    """,
    "adverb": "not very too also just really now then here again ever never always however well out up",
    "greeting": "hi hello hey dear thanks thank please regards cheers sincerely yes ok okay sorry oh lol",
}
_CLASS_OF = {word: name for name, words in _CLOSED.items() for word in words.split()}
_SUFFIXES = {"adverb": "ly", "verb": "ing ed ize ise", "adjective": "ous ful ive ble al ess est ic", "plural": "s"}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}


def likely_class(word: str) -> str:
    """
    >>> likely_class("The"), likely_class("we'll"), likely_class("walked"), likely_class("Okoro")
    ('determiner', 'subject', 'verb', 'name')
    """
    lower = word.lower().replace("’", "'").removesuffix("n't").partition("'")[0]
    if lower in _CLASS_OF:
        return _CLASS_OF[lower]
    if not word[:1].isalpha():
        return "number" if word[:1].isdigit() else "symbol"
    if word[0].isupper():
        return "name"
    return _BY_SUFFIX.get(lower[-3:]) or _BY_SUFFIX.get(lower[-2:]) or _BY_SUFFIX.get(lower[-1:], "noun")
