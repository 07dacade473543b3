"""Settling the language of a user's text, and saying so when the user did not."""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from pathlib import Path

from harness.adapters.setup import Setup
from harness.data.datasheets import get_datasheet
from harness.formats.languages import Language, expecting, infer_language
from harness.formats.streaming import open_text

log = logging.getLogger("nlpbench")

FOR_ANY_LANGUAGE = {"sentences": "ref/punctuation", "tokens": "ref/word-characters"}
"""What cuts a text that is not English, when there is nothing to learn from."""

_SAMPLE = 200_000
_MARKUP = re.compile(r"<(script|style)\b.*?(?:</\1|\Z)|<[a-z/!][^<>]*>", re.DOTALL | re.IGNORECASE)


def stated_language(lang: str | None, dataset: str | None = None) -> Language | None:
    """The language that the user gave as `lang`, or else that of the `dataset`; None with neither."""
    if lang:
        return Language(lang, "given")
    return Language(get_datasheet(dataset).language, "datasheet") if dataset else None


def peek(texts: Iterable[str]) -> tuple[str, Iterator[str]]:
    """The first of `texts` that is not blank, and all of `texts` again. It waits for no more than that of a pipe."""
    rest, seen = iter(texts), []
    for text in rest:
        seen.append(text)
        if text.strip():
            break
    return "".join(seen), chain(seen, rest)


def guess_language(paths: Iterable[str], sample: str) -> Language:
    """The language of a text that starts with `sample` and is in the files at `paths`. HTML tags do not count."""
    return infer_language(paths, _MARKUP.sub(" ", sample[:_SAMPLE]))


def announce(language: Language) -> Language:
    """Log a `language` that was inferred or assumed, and return it."""
    log.warning("Language: %s.", language)
    return language


def with_language(setup: Setup, name: str, sample: str) -> Setup:
    """`setup` with a language. If it has none, that of the text called `name`, which starts with `sample`, is used."""
    if setup.lang or setup.dataset or setup.model:  # a saved model knows its own
        return setup
    paths = [name, str(setup.train)] if setup.train else [name]
    return replace(setup, lang=announce(guess_language(paths, sample)).code)


@contextmanager
def open_in_language(file: Path | None, setup: Setup, whole: bool) -> Iterator[tuple[Setup, str, Iterator[str]]]:
    """`setup` with its language settled, and then what `open_text` gives for `file` and `whole`.

    A stated language guides the guess at the encoding of every file that is read meanwhile.
    """
    stated = stated_language(setup.lang, setup.dataset)
    with expecting(stated and stated.code), open_text(file, setup.encoding, whole) as (name, texts):
        only_saves = (setup.save or setup.save_tokenizer) and not file  # and so reads no standard input
        sample, texts = ("", texts) if stated or only_saves else peek(texts)
        yield with_language(setup, name, sample), name, texts


def default_for(task: str, setup: Setup) -> str | None:
    """The spec to use for `task` in place of the usual default, if that is for English or must learn."""
    has_data = setup.train or setup.dataset or setup.model
    return None if has_data or setup.language == "en" else FOR_ANY_LANGUAGE.get(task)
