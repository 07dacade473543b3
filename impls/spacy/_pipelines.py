"""Loading spaCy pipelines, with only the components that a task needs."""

import sys
from collections.abc import Collection, Sequence
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from harness.protocol import Unavailable
from impls.spacy._models import default_model, how_to_get

_COMPONENTS = {"tagger", "morphologizer", "parser", "senter", "attribute_ruler", "lemmatizer", "ner"}
_TOKENISER_PACKAGES = {"ja": "sudachipy sudachidict-core", "th": "pythainlp", "vi": "pyvi"}
_UNSPACED = {"ja", "km", "lo", "my", "th", "yue"}


def blank(lang: str, **tokeniser: str) -> Language:
    """A pipeline with only the tokeniser for `lang`, set up by the options `tokeniser`. It needs no model."""
    try:
        return _unlimited(spacy.blank(lang, config={"nlp": {"tokenizer": tokeniser}} if tokeniser else {}))
    except ImportError as error:
        if lang in _TOKENISER_PACKAGES:
            advice = f"Run: pip install {_TOKENISER_PACKAGES[lang]}"
            raise Unavailable(f"spaCy's tokeniser for {lang!r} needs another library. {advice}") from None
        raise Unavailable(f"spaCy cannot load the language {lang!r}: {str(error).splitlines()[0]}") from None


def blank_for_sentences(lang: str) -> Language:
    """Like `blank`, but for any language, since sentences can be found among rough tokens.

    Where spaCy lacks the language, or a library that its tokeniser needs, the multilingual tokeniser stands in. If the
    language is written without spaces, each character is a token, as by default in Chinese.
    """
    try:
        return blank(lang)
    except Unavailable:
        return blank("zh" if lang in _UNSPACED else "xx")


def trained(model: str | None, lang: str, *components: str, also: Collection[str] = ()) -> Language:
    """Load a trained pipeline for `lang`, keeping `components`, and those of `also` that it has.

    The pipeline is `model`, a package or a folder, or else the language's default. Raises `Unavailable` if it is
    missing, is for another language, or lacks one of `components`.
    """
    name, advice = model or default_model(lang), how_to_get(lang)
    if not spacy.util.is_package(name) and not (Path(name) / "config.cfg").is_file():
        raise Unavailable(f"The spaCy model {name} is missing. {advice}")
    nlp = spacy.load(name, exclude=_COMPONENTS.difference(components, also))
    components += tuple(each for each in also if each in nlp.component_names)
    if nlp.lang != lang:
        raise Unavailable(f"The spaCy model {Path(name).name} is not for {lang!r}. {advice}")
    for component in set(components).difference(nlp.component_names):
        raise Unavailable(f"The spaCy model {name} has no {component}. {advice}")
    needed = {*components, *(layer for component in components for layer in _shared_layers(nlp, component))}
    for other in nlp.component_names:
        if other in needed:
            nlp.enable_pipe(other)
        else:
            nlp.remove_pipe(other)
    return _unlimited(nlp)


def document(nlp: Language, words: Sequence[str], tags: list[str] | None = None) -> Doc:
    """A `Doc` of `words`, with their universal `tags` if given. An empty word, which spaCy refuses, becomes a space."""
    return Doc(nlp.vocab, [str(word) or " " for word in words], pos=tags)


def _shared_layers(nlp: Language, component: str) -> Collection[str]:
    """The embedding components that this one listens to."""
    return [name for name, pipe in nlp.components if component in getattr(pipe, "listening_components", ())]


def _unlimited(nlp: Language) -> Language:
    """Lift spaCy's limit of a million characters a text. The job's own limit on memory applies instead."""
    nlp.max_length = sys.maxsize
    return nlp
