"""A general English dictionary and its word frequencies, made from the tables of spacy-lookups-data."""

from functools import cache

from impls.reference._english.contractions import CONTRACTIONS
from impls.reference._english.function_words import CLOSED_CLASS_WORDS
from impls.reference._lookups import table

_COMMON, _COMMON_NAME = -13.0, -15.5  # the log probability that a word, or a name, needs if the dictionary lacks it
_FAR_MORE_COMMON = 1.5


@cache
def english_dictionary() -> frozenset[str]:
    """WordNet's words, their inflected forms and the function words, in lower case."""
    forms = table("en_lemma_lookup")
    words = {*forms, *forms.values(), *CLOSED_CLASS_WORDS, *CONTRACTIONS}
    words -= {each.replace("'", "") for each in CONTRACTIONS if each.endswith("n't")}
    words.update(*table("en_lemma_index").values(), *table("en_lemma_exc").values())
    return frozenset(word.lower() for word in words if word.replace("'", "").isalpha() and word[0] != "'")


@cache
def english_frequencies() -> dict[str, float]:
    """English words in lower case, with their natural log probabilities in web text.

    It has the dictionary's words, their plurals, and other common words and names. The rest of the source table is left
    out, since much of it is misspelled. A contraction's figure is estimated from those of its two parts.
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
            is_word = is_word and (is_name or not _is_slip(lower, seen))
        if is_word:
            found[lower] = max(found.get(lower, -99), log_probability)
    for contraction in CONTRACTIONS:
        cut = contraction.index("'") - contraction.endswith("n't")
        found[contraction] = found.get(contraction[:cut], -9) + seen.get(contraction[cut:], -9) + 3.5
    for word in [word for word in found if word.endswith(("ed", "ing")) and len(word) > 6]:
        cut = len(word) - 2 - word.endswith("ing")
        if found.get(word[:cut] + word[cut - 1 :], -99) > found[word] + _FAR_MORE_COMMON:
            del found[word]  # *occured*, beside *occurred*
    return found


def _is_slip(word: str, seen: dict[str, float]) -> bool:
    """Whether swapping two letters or changing a vowel gives a far more common word, as for *thier*."""
    swaps = (word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word) - 1))
    vowels = (word[:i] + other + word[i + 1 :] for i in range(len(word)) if word[i] in "aeiou" for other in "aeiou")
    rivals = [*swaps, *(vowels if len(word) > 5 else ())]
    return any(seen.get(each, -99) > seen.get(word, -99) + _FAR_MORE_COMMON for each in rivals)
