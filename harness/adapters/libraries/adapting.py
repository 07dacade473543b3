"""Making an adapter of what a user passes: a function, a library's object, or an object with `predict`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from harness.adapters.libraries import encoder_objects, spacy_objects, subword_objects
from harness.errors import InputError, type_name
from harness.protocol import Adapter

_CUTTING = ("sentences", "tokens", "subwords", "compounds")
_STEMMING = ("stems", "lemmas")
_METHODS = {
    "tokenize": _CUTTING,
    "segment": _CUTTING,
    "stem": _STEMMING,
    "stemWord": _STEMMING,
    "lemmatize": _STEMMING,
}
"""What libraries call the method that takes one text or one word, and the tasks that it serves."""
_WORDNET_TAGS = {"VERB": "v", "AUX": "v", "ADJ": "a", "ADV": "r"}
_BUILT_IN_TYPES = {str, list, tuple}


@dataclass(frozen=True)
class _EachInput:
    """A function of one input, as an adapter."""

    function: Callable[[Any], Any]

    def predict(self, inputs: Sequence[Any]) -> list[Any]:
        return list(map(self.function, inputs))


def is_library_object(thing: object) -> bool:
    """Whether `thing` is a spaCy `nlp`, a subword tokeniser or its `encode`, whose arguments are not options."""
    if encoder_objects.library_encoder(thing):
        return True
    thing = _meant(thing)
    return not isinstance(thing, type) and (spacy_objects.is_nlp(thing) or subword_objects.is_tokeniser(thing))


def require_usable(thing: object) -> None:
    """Raise `InputError`, which names its type, if no task could use `thing`."""
    if not (
        callable(thing) or is_library_object(thing) or any(hasattr(thing, name) for name in ("predict", *_METHODS))
    ):
        raise InputError(
            f"An object of type {type_name(thing)} cannot be run. Pass a function of one input, an object with "
            "predict(inputs), a tokeniser or stemmer of spaCy, NLTK or Hugging Face, or a spec such as 'ref/rules'."
        )


def adapt(thing: Any, task: str | None) -> Adapter[Any, Any]:
    """`thing` as an adapter for the task called `task`. Raises `InputError` if it cannot be one."""
    require_usable(thing)
    if hasattr(thing, "predict"):
        return _converting(thing, task)
    if hasattr(thing, "fit"):
        raise InputError(f"An object of type {type_name(thing)} has fit, so it also needs a method predict(inputs).")
    thing = _meant(thing)
    owner, method = getattr(thing, "__self__", None), getattr(thing, "__name__", "")
    if spacy_objects.is_nlp(thing):
        return spacy_objects.Nlp(thing, _require_task(thing, task, spacy_objects.TASKS))
    if subword_objects.is_tokeniser(thing):
        _require_task(thing, task, subword_objects.TASKS)
        return subword_objects.segmenter(thing)
    if not callable(thing) and encoder_objects.library_encoder(thing):
        _require_task(thing, task, ["encode"])
    if not callable(thing):
        offered = [name for name in _METHODS if hasattr(thing, name)]
        _require_task(thing, task, [each for name in offered for each in _METHODS[name]])
        owner, method = thing, next(name for name in offered if task in _METHODS[name])
        thing = getattr(owner, method)
    if task == "lemmas" and type(owner).__name__ == "WordNetLemmatizer" and method == "lemmatize":
        return _EachInput(partial(_with_wordnet_tags, thing))
    if task == "lemmas" and _METHODS.get(method) == _STEMMING and _takes_one_word(thing):
        return _EachInput(lambda words: list(map(thing, words)))
    return _converting(_EachInput(thing), task)


def _meant(thing: object) -> object:
    """The owner of a method that is no use alone: `encode` hides unknown pieces, and `stemWords` takes a list."""
    owner, method = getattr(thing, "__self__", None), str(getattr(thing, "__name__", ""))
    is_encode = subword_objects.is_tokeniser(owner) and method.lower().startswith(("encode", "tokenize"))
    return owner if is_encode or (method == "stemWords" and hasattr(owner, "stemWord")) else thing


def _takes_one_word(method: Any) -> bool:
    """A user's own `lemmatize` takes a sentence's words, as the protocol says. A stemming library's takes one."""
    library = type(getattr(method, "__self__", None)).__module__.partition(".")[0]
    return library in ("nltk", "Stemmer", "snowballstemmer")


def _with_wordnet_tags(lemmatize: Callable[[str, str], str], words: Sequence[str]) -> list[str]:
    return [lemmatize(word, _WORDNET_TAGS.get(getattr(word, "tag", ""), "n")) for word in words]


def _require_task(thing: object, task: str | None, tasks: Sequence[str]) -> str:
    if task is None or task not in tasks:
        raise InputError(
            f"An object of type {type_name(thing)} can do {', '.join(dict.fromkeys(tasks))}, but not {task}. "
            "Pass a function that takes one input of that task and returns its output."
        )
    return task


def _converting(adapter: Any, task: str | None) -> Adapter[Any, Any]:
    """A stand-in for `adapter`, with all its public attributes, whose `predict` converts libraries' objects."""
    if task is None or task not in (*spacy_objects.TASKS, *subword_objects.TASKS):
        return adapter  # type: ignore[no-any-return]

    def predict(_: object, inputs: Sequence[Any]) -> Any:
        returned = adapter.predict(inputs)
        outputs = list(returned) if isinstance(returned, Iterator) else returned
        if not isinstance(outputs, list | tuple) or len(outputs) != len(inputs) or set(map(type, outputs)) == {str}:
            return outputs
        return list(map(partial(_converted, task), inputs, outputs))

    def forwarded(name: str) -> property:
        return property(lambda _: getattr(adapter, name))

    attributes = {name: forwarded(name) for name in dir(adapter) if not name.startswith("_")}
    return type(type(adapter).__name__, (), {**attributes, "predict": predict})()  # type: ignore[no-any-return]


def _converted(task: str, input: object, output: Any) -> object:
    if type(output) not in _BUILT_IN_TYPES:
        if spacy_objects.is_annotation(output):
            return spacy_objects.from_annotation(task, input, output)
        if task in subword_objects.TASKS and subword_objects.is_encoding(output):
            return subword_objects.from_encoding(output)
        output = list(output) if isinstance(output, Iterator) else output
    if isinstance(output, list | tuple) and output and all(map(spacy_objects.is_annotation, output)):
        return spacy_objects.from_annotation(task, input, list(output))
    return output
