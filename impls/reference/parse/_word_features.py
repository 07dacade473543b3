"""What `ref/hybrid` knows of a word: its spelling, and optionally its Brown cluster and its classes in WordNet.

A Brown cluster holds words that occur in the same contexts. The clusters form a binary tree, so the first few branches
of the path to one name a broader class. Both tables are English, and come from spacy-lookups-data.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from harness.protocol import characters
from impls.reference._english.informal import INFORMAL
from impls.reference._lookups import table
from impls.reference.parse.unknown import signature

_TREEBANK_SPELLINGS = {
    "``": "“ „ «",
    "''": "” »",
    "`": "‘",
    "--": "— – ---",
    "...": "… .. .... .....",
    "-LRB-": "( [ -LSB-",
    "-RRB-": ") ] -RSB-",
    "-LCB-": "{",
    "-RCB-": "}",
    "n't": "nt",
}
_RUN_TOGETHER = {("gon", "na"): ("going", "to"), ("wan", "na"): ("want", "to"), ("got", "ta"): ("got", "to")}
_SPELLING = {other: usual for usual, others in _TREEBANK_SPELLINGS.items() for other in others.split()}


class Features(NamedTuple):
    """A word's features. One that does not apply is empty."""

    word: str
    """In lower case."""
    shape: str
    last_1: str
    last_2: str
    last_3: str
    first_3: str
    cluster: str = ""
    path_4: str = ""
    path_6: str = ""
    path_9: str = ""
    cased_cluster: str = ""
    """The cluster of the word as it is written. `cluster` ignores a capital that may only mark the sentence's start."""
    classes: str = ""
    """The parts of speech that WordNet allows the word, with the endings that they would need."""


def describe(words: Sequence[str], clusters: bool) -> list[Features]:
    """The features of each of a sentence's `words`, with those from the English tables if `clusters` is true."""
    described, is_first = [], True
    for word in standard_spellings(words):
        described.append(_features(word, is_first, clusters))
        is_first = is_first and not any(map(str.isalnum, word))
    return described


def standard_spellings(words: Sequence[str]) -> list[str]:
    """`words` with their punctuation and contractions spelled as in the Penn Treebank.

    >>> standard_spellings(['"', "It", "’s", "—", "?!", '"'])
    ['``', 'It', "'s", '--', '?', "''"]
    """
    spelled, is_quoting = list[str](), False
    for position, word in enumerate(words):
        if spelled and (pair := _RUN_TOGETHER.get((spelled[-1], word))):
            spelled[-1], word = pair
        if word == '"':
            spelled.append("''" if is_quoting or position == len(words) - 1 else "``")
        else:
            spelled.append(word[0] if word and not word.strip("?!") else _SPELLING.get(word, word.replace("’", "'")))
        is_quoting = spelled[-1] == "``" or (is_quoting and spelled[-1] != "''")
    return spelled


@lru_cache(maxsize=2**15)
def _features(word: str, is_first: bool, clusters: bool) -> Features:
    lower = characters.lower(word)
    # Only the case, digits and punctuation. The signature's last letter is left off, or else is the same for all.
    shape = signature(word[:3] if word.isalpha() else word + "s", is_first)
    features = Features(lower, shape, lower[-1:], lower[-2:], lower[-3:], lower[:3])
    return _with_tables(features, word, is_first) if clusters else features


def _with_tables(features: Features, word: str, is_first: bool) -> Features:
    clusters, lower = _clusters(), features.word
    forms = (
        (lower, word, word.title()) if (is_first or word.isupper()) and len(word) > 1 else (word, lower, word.title())
    )
    if lower == "i":  # the table has this among the letters and numerals
        forms = ("I", "I", "I")
    stand_ins = INFORMAL.get(lower, ""), lower.rpartition("-")[2]
    path = next((clusters[form] for form in (*forms, *stand_ins) if form in clusters), "")
    return features._replace(
        cluster=path,
        path_4=path[:4],
        path_6=path[:6],
        path_9=path[:9],
        cased_cluster=clusters.get(word, "")[:9],
        classes=_classes(lower.rpartition("-")[2]),
    )


@cache
def _clusters() -> dict[str, str]:
    """The path to each word's cluster. The table has it as a number, with the first branch in the lowest bit."""
    numbers = table("en_lexeme_cluster")
    paths = {number: f"{number:016b}"[::-1] for number in set(numbers.values())}
    return {word: paths[number] for word, number in numbers.items() if number}


@cache
def _wordnet() -> list[tuple[str, frozenset[str], frozenset[str], list[list[str]]]]:
    """For each part of speech: its name, lemmas, irregular forms, and pairs of an ending and the lemma's ending."""
    lemmas, irregular, endings = (table(f"en_lemma_{name}") for name in ("index", "exc", "rules"))
    return [(part, frozenset(lemmas[part]), frozenset(irregular[part]), endings[part]) for part in sorted(lemmas)]


def _classes(word: str) -> str:
    found = set()
    for part, lemmas, irregular, endings in _wordnet():
        if word in lemmas:
            found.add(part)
        if word in irregular:
            found.add(f"{part}+{word[-1] if word.endswith(('s', 'ing')) else 'd'}")
        for ending, replacement in endings:
            if ending and word.endswith(ending) and word[: -len(ending)] + replacement in lemmas:
                found.add(f"{part}+{ending[-1]}")
    return " ".join(sorted(found)) or "none"
