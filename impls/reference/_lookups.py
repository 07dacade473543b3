"""The tables of spacy-lookups-data, which give our algorithms a real lexicon offline. Reading them needs no spaCy."""

import gzip
import json
from importlib import resources
from typing import Any


def table(name: str) -> Any:
    """Read the table called `name`, such as `en_lemma_index`. Each call reads the file again."""
    return json.loads(gzip.decompress((resources.files("spacy_lookups_data") / f"data/{name}.json.gz").read_bytes()))
