"""The words that the splitters know, with their frequencies. Those of German and English are spacy-lookups-data's."""

import math
from collections import defaultdict

from harness.protocol import Lexicon, characters
from impls.reference._lookups import table

_RAREST = -16.5  # a log probability. Below it, most of the words that no dictionary has are names or misspelt


def general_lexicon(lang: str) -> dict[str, float]:
    """The words in the dictionaries of `lang`, with their frequencies."""
    return _dictionary_words(lang, table(f"{lang}_lexeme_prob"))


def wide_lexicon(lang: str) -> dict[str, float]:
    """The general lexicon, and all other words of `lang` that are not very rare. Many of those are compounds."""
    seen = table(f"{lang}_lexeme_prob")
    common = {word: math.exp(each) for word, each in seen.items() if each > _RAREST and word.isalpha()}
    return common | _dictionary_words(lang, seen)


def log_frequencies(lexicon: Lexicon, lang: str) -> dict[str, float]:
    """The logarithm of each word's share of `lexicon`, ignoring case."""
    counts: defaultdict[str, float] = defaultdict(float)
    for word, count in lexicon.items():
        counts[characters.lower(word, lang)] += count
    total = sum(counts.values())
    return {word: math.log(count / total) for word, count in counts.items()}


def _dictionary_words(lang: str, log_probabilities: dict[str, float]) -> dict[str, float]:
    forms = table(f"{lang}_lemma_lookup")
    words = {*forms, *forms.values()}
    if lang == "en":
        words.update(*table("en_lemma_index").values())
    frequencies = dict.fromkeys(words, 0.0)
    for word, log_probability in log_probabilities.items():
        if word in frequencies:
            frequencies[word] = math.exp(log_probability)
    rarest = min(filter(None, frequencies.values()))
    return {word: frequency or rarest for word, frequency in frequencies.items()}
