"""English lemmas by rule: undo an inflection in each way that spelling allows, and keep what the lexicon confirms.

The lexicon and the irregular forms are WordNet's. Function words follow Universal Dependencies: *us* is *we*.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from impls.reference._english.contractions import BEFORE_IS
from impls.reference._english.function_words import BEFORE_NOUN, CLOSED_CLASS_WORDS, FORMS_BY_LEMMA
from impls.reference._lookups import table

__all__ = ["Rules"]

_IRREGULAR = {word: word for word in CLOSED_CLASS_WORDS}
_IRREGULAR |= {form: lemma for lemma, forms in FORMS_BY_LEMMA.items() for form in forms.split()}

# Each rule is `inflected ending>lemma's ending`, likeliest first. A doubled consonant is undone too.
_ENDINGS = {
    "verb": "ies>y  s>  es>  ied>y  ed>e  ed>  ying>ie  ing>e  ing>",
    "noun": "ies>y  s>  es>  men>man",
    "adj": "ier>y  iest>y  er>e  er>  est>e  est>",
}
_RULES = {kind: [rule.split(">") for rule in rules.split()] for kind, rules in _ENDINGS.items()}
_KIND_OF_TAG = {"VERB": "verb", "AUX": "verb", "NOUN": "noun", "ADJ": "adj", "ADV": "adv"}
_BEFORE_IS = BEFORE_IS - {"when", "why"}
_SILENT_E = re.compile(r"(?:[^aeiou][aiou][^aeiouwxy]|[cuvz]|[bcdfgkpt]l|[aeiou]s|[dr]g)\Z")
_NOT_PLURAL = ("ss", "us", "is", "ics", "news", "series", "species")
_COMPARED = {"better": ("good", "well"), "best": ("good", "well"), "worse": ("bad", "badly"), "worst": ("bad", "badly")}
_LONGEST = 40


class Rules:
    """An English lemmatiser that needs no training. It uses part-of-speech tags where words have them.

    >>> Rules().lemmatise("She was stopping the watches he poked".split())
    ['she', 'be', 'stop', 'the', 'watch', 'he', 'poke']
    """

    def __init__(self) -> None:
        self._lexicon = {kind: frozenset(words) for kind, words in table("en_lemma_index").items()}
        self._exceptions: dict[str, dict[str, list[str]]] = table("en_lemma_exc")
        self._lemma = lru_cache(1 << 18)(self._work_out)

    def lemma(self, word: str, tag: str = "") -> str:
        """Return the lemma of `word` with no context. `tag` is its universal part-of-speech tag, if known."""
        return self._lemma(word, tag)

    def lemmatise(self, words: Sequence[str]) -> list[str]:
        """Return the lemma of each of a sentence's `words`. For one that is not `Tagged`, the word before is a hint."""
        lemmas, before = [], ""
        for word in words:
            lemmas.append(self._lemma(word, getattr(word, "tag", "") or _hint(word, before)))
            before = word
        return lemmas

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the lemma of each word of each sentence."""
        return list(map(self.lemmatise, sentences))

    def readings(self, word: str) -> dict[str, str]:
        """Map each part of speech that `word`, in lower case, can be (noun, verb, adj, adv) to its lemma as that."""
        return {kind: lemma for kind in self._lexicon if (lemma := self._as(word, kind))}

    def _work_out(self, word: str, tag: str) -> str:
        """The lemma of `word`, uncached. `tag` is a universal tag, `nominal` from `_hint`, or empty."""
        lower = word.lower().replace("’", "'")
        if tag == "PROPN" or len(word) > _LONGEST:
            return str(word)
        if lower == "'s" and tag in ("AUX", "VERB", "PRON"):
            return "we" if tag == "PRON" else "be"
        if lower in _IRREGULAR and (tag not in ("NOUN", "VERB") or _IRREGULAR[lower] in ("be", "have", "do")):
            return _IRREGULAR[lower]
        if kind := _KIND_OF_TAG.get(tag):
            return self._as(lower, kind) or _guess(lower, kind)
        if tag == "nominal":
            found = lower not in _COMPARED and (self._as(lower, "noun") or self._as(lower, "adj"))
            return found or self._untagged(lower)
        return lower if tag else self._untagged(lower)

    def _untagged(self, word: str) -> str:
        """The lemma of a word with no tag: a noun's first if it ends in *s*, and otherwise a verb's."""
        found = self.readings(word)
        if word in _COMPARED:
            return found["adj"]
        if word.endswith("s") and word in (found.get("noun"), found.get("adv"), found.get("adj")):
            return word
        order = ("noun", "verb") if word.endswith("s") else ("verb", "noun")
        kind = next((kind for kind in (*order, "adj", "adv") if kind in found), None)
        return found[kind] if kind else _guess(word, order[0])

    def _as(self, word: str, kind: str) -> str | None:
        """The lemma of `word` as the part of speech `kind`, or None if the lexicon has no such word."""
        if kind in ("adj", "adv") and word in _COMPARED:
            return _COMPARED[word][kind == "adv"]
        if irregular := self._exceptions[kind].get(word):
            is_also_a_lemma = word in self._lexicon[kind] and kind == "noun" and not word.endswith(("en", "ves", "th"))
            return word if is_also_a_lemma else irregular[0]
        lexicon = self._lexicon[kind]
        is_plural = kind == "noun" and len(word) > 3 and word.endswith("s") and not word.endswith(_NOT_PLURAL)
        is_compared = kind == "adj" and len(word) > 5 and word.endswith(("er", "est"))
        if word in lexicon and not is_plural and not is_compared:
            return word
        return next((lemma for lemma in (*_uninflected(word, kind), word) if lemma in lexicon), None)


def _hint(word: str, before: str) -> str:
    """Guess a tag from the word before: `PROPN`, `AUX`, `nominal` for a noun or an adjective, or none."""
    if (
        word[:1].isupper()
        and before[:1].isalnum()
        and (word.lower() not in _IRREGULAR or (word[1:].isupper() and not before.isupper()))  # as in "the US"
    ):
        return "PROPN"
    if word in ("'s", "’s") and before.lower() in _BEFORE_IS:
        return "AUX"
    return "nominal" if before.lower() in BEFORE_NOUN else ""


def _uninflected(word: str, kind: str) -> Iterator[str]:
    """Yield what `word` may be an inflection of, by spelling alone, likeliest first."""
    for ending, replacement in _RULES.get(kind, ()):
        if word.endswith(ending) and len(rest := word[: -len(ending)]) + len(replacement) > 1:
            if replacement == "e" and rest.endswith(("ng", "th")):  # *singing* is not from *singe*
                yield rest
            yield rest + replacement
            if not replacement and ending != "s" and rest[-1] == rest[-2]:
                yield rest[:-1]


def _guess(word: str, kind: str) -> str:
    """Guess the lemma of a noun or a verb that the lexicon lacks, from its ending.

    >>> [_guess(word, "verb") for word in ("googled", "blogging", "texted", "unfriends", "spammifies")]
    ['google', 'blog', 'text', 'unfriend', 'spammify']
    """
    if len(word) < 4 or not word.isalpha() or kind not in ("noun", "verb"):
        return word
    if word.endswith("ies") or (kind == "verb" and word.endswith("ied")):
        return word[:-3] + "y"
    if word.endswith("s") and not word.endswith(_NOT_PLURAL):
        return word[:-2] if word.endswith(("sses", "xes", "ches", "shes")) else word[:-1]
    rest = re.sub(r"(?:ed|ing)\Z", "", word) if kind == "verb" else word
    if rest == word or len(rest) < 3:
        return word
    if rest[-1] == rest[-2] and rest[-1] not in "lsfz":
        return rest[:-1]
    return rest + "e" if _SILENT_E.search(rest) else rest
