"""A spaCy `nlp` as an adapter, and its `Doc`, `Span` and `Token` objects as outputs."""

from collections.abc import Sequence
from typing import Any

from harness.errors import BadOutput, InputError
from harness.protocol import Span

TASKS = ("sentences", "tokens", "stems", "lemmas", "normalise", "stopwords")

_OF_EACH_WORD = {"lemmas": "lemma_", "normalise": "norm_", "stopwords": "is_stop"}
_NO_SENTENCES = 'This spaCy pipeline marks no sentences. Add a component that does: nlp.add_pipe("sentencizer")'
_NO_LEMMAS = "This spaCy pipeline gives no lemmas. Load one that has a lemmatizer"


def is_nlp(thing: object) -> bool:
    """Whether `thing` is a spaCy `Language`."""
    return all(hasattr(thing, name) for name in ("make_doc", "pipe", "vocab"))


def is_annotation(thing: object) -> bool:
    """Whether `thing` is a spaCy `Doc`, `Span` or `Token`."""
    return type(thing).__module__.startswith("spacy.tokens.")


class Nlp:
    """Runs the whole spaCy pipeline `nlp` for `task`. Raises `InputError` if it lacks what the task needs."""

    def __init__(self, nlp: Any, task: str) -> None:
        self._nlp, self._task = nlp, task
        try:
            self.predict([("Cats", "sat")] if task in _OF_EACH_WORD else ["Cats sat. Dogs ran."])
        except BadOutput as error:
            raise InputError(f"{error}.") from None

    def predict(self, inputs: Sequence[Any]) -> list[object]:
        """The task's output for each of `inputs`. Words that are given apart are not tokenised again."""
        if self._task in ("sentences", "tokens"):
            self._nlp.max_length = max([self._nlp.max_length, *map(len, inputs)])
            given = inputs
        else:
            make = type(self._nlp.make_doc(""))
            sentences = [(word,) for word in inputs] if self._task == "stems" else inputs
            given = [make(self._nlp.vocab, words=list(map(str, words)), pos=_tags(words)) for words in sentences]
        return [from_annotation(self._task, *each) for each in zip(inputs, self._nlp.pipe(given), strict=True)]


def from_annotation(task: str, input: Any, output: Any) -> object:
    """A `Doc`, a `Span`, a `Token` or a list of those, made of `input`, as the output that `task` expects."""
    if task == "sentences" and hasattr(output, "sents"):
        if not output.doc.has_annotation("SENT_START"):
            raise BadOutput(_NO_SENTENCES)
        output = output.sents
    items = [output] if hasattr(output, "idx") else list(output)
    if task == "stems":
        return "".join(_values(items, "lemma_"))
    if task == "stopwords" and isinstance(output, list):  # the words that are kept
        return [item.text for item in items]
    if task in _OF_EACH_WORD:
        return _values(items, _OF_EACH_WORD[task])
    if task == "sentences" and any(hasattr(item, "idx") for item in items):
        raise BadOutput("found spaCy tokens where sentences were expected. Return the Doc, or its sents")
    strings = [item.text for item in items]
    starts = [item.idx if hasattr(item, "idx") else item.start_char for item in items]
    if task != "subwords" and all(map(input.startswith, strings, starts)):
        return [Span(start, start + len(string)) for start, string in zip(starts, strings, strict=True)]
    return strings  # the text was changed before spaCy saw it, so the offsets are not those of the input


def _values(items: Sequence[Any], attribute: str) -> list[Any]:
    values = [getattr(item, attribute) for item in items]
    if attribute == "lemma_" and values and not any(values):
        raise BadOutput(_NO_LEMMAS)
    return values


def _tags(words: Sequence[str]) -> list[str] | None:
    tags = [getattr(word, "tag", "").strip("_") for word in words]
    return tags if any(tags) else None
