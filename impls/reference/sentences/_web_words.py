"""What the tables of spacy-lookups-data say about the commonest words of a language, from a large body of web text."""

import gzip
import json
from functools import cache
from importlib import resources
from typing import Any, NamedTuple

_WITH_TABLES = ("de", "en", "es")
_BYTES = 2_000_000  # how much of a table is read. It has a word a line, commonest first, and a million in all


class WebWords(NamedTuple):
    """Two tables, whose words are as written, with their capitals."""

    clusters: dict[str, int]
    """A word's Brown cluster: its path in a tree of words that stand in like places, from the lowest bit up."""
    log_probabilities: dict[str, float]


NO_WEB_WORDS = WebWords({}, {})


@cache
def web_words(lang: str) -> WebWords:
    """The tables for the language `lang`, which are empty unless it is English, German or Spanish."""
    if lang not in _WITH_TABLES:
        return NO_WEB_WORDS
    return WebWords(_head(f"{lang}_lexeme_cluster"), _head(f"{lang}_lexeme_prob"))


def _head(name: str) -> Any:
    """The first entries of the table `name`. Reading all would take seconds, and the rare words tell nothing."""
    with (resources.files("spacy_lookups_data") / f"data/{name}.json.gz").open("rb") as packed:
        start = gzip.GzipFile(fileobj=packed).read(_BYTES)
    return json.loads(start[: start.rindex(b",\n")] + b"}")
