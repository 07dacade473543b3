"""The tables of spacy-lookups-data, which give our algorithms a real lexicon offline. Reading them needs no spaCy."""

import gzip
import json
from functools import cache
from importlib import resources
from typing import Any

from impls.reference._closed_classes import CLOSED_CLASS_WORDS, CONTRACTIONS

_COMMON, _COMMON_NAME = -13.0, -15.5


def table(name: str) -> Any:
    return json.loads(gzip.decompress((resources.files("spacy_lookups_data") / f"data/{name}.json.gz").read_bytes()))


@cache
def english_dictionary() -> frozenset[str]:
    """WordNet's words, their inflected forms and the function words, in lower case."""
    forms = table("en_lemma_lookup")
    words = {*forms, *forms.values(), *CLOSED_CLASS_WORDS, *CONTRACTIONS}
    words.update(*table("en_lemma_index").values(), *table("en_lemma_exc").values())
    return frozenset(word.lower() for word in words if word.replace("'", "").isalpha() and word[0] != "'")


@cache
def english_frequencies() -> dict[str, float]:
    """Natural log probabilities in web text, of the dictionary's words, their plurals, and common words and names.

    The rest of the table is noise, and misspellings above all. Contractions have those of their parts.
    """
    dictionary, seen = english_dictionary(), table("en_lexeme_prob")
    unpunctuated = {contraction.replace("'", "") for contraction in CONTRACTIONS}
    found = dict.fromkeys(sorted(dictionary), min(seen.values()) - 1)
    for word, log_probability in seen.items():
        lower = word.lower()
        if lower in dictionary or (lower[-1:] == "s" and lower[:-1] in dictionary and lower[-2] not in "sxyh"):
            is_word = lower in dictionary or (log_probability > -17.5 and lower not in unpunctuated)
        else:
            is_name = log_probability > _COMMON_NAME and word.istitle() and log_probability > seen.get(lower, -99)
            is_word = (is_name or log_probability > _COMMON) and word.isalpha() and lower not in unpunctuated
        if is_word:
            found[lower] = max(found.get(lower, -99), log_probability)
    for contraction in CONTRACTIONS:
        cut = contraction.index("'") - contraction.endswith("n't")
        found[contraction] = found.get(contraction[:cut], -9) + seen.get(contraction[cut:], -9) + 3.5
    return found
