"""spaCy's three ways to find sentences: by rule, by a small tagger, pretrained or not, and from a dependency parse."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from spacy.language import Language
from spacy.training import Example as Annotated

from harness.protocol import Example, Span
from impls.spacy._pipelines import blank_for_sentences, trained
from impls.spacy._training import train

_SENTER = {
    "@architectures": "spacy.Tagger.v2",
    "tok2vec": {
        "@architectures": "spacy.HashEmbedCNN.v2",
        "pretrained_vectors": None,
        "width": 32,
        "depth": 2,
        "embed_size": 2000,
        "window_size": 1,
        "maxout_pieces": 2,
        "subword_features": True,
    },
}
"""Wider and deeper than the default network, which is less accurate and needs more epochs."""


class _Splitter:
    _nlp: Language

    def predict(self, paragraphs: Sequence[str]) -> list[list[tuple[int, int]]]:
        """The (start, end) offsets of the sentences of each paragraph."""
        return [[(each.start_char, each.end_char) for each in doc.sents] for doc in self._nlp.pipe(paragraphs)]


@dataclass
class Sentencizer(_Splitter):
    """spaCy's rule that ends a sentence at a token of final punctuation. `lang` chooses the tokeniser."""

    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = blank_for_sentences(self.lang)
        self._nlp.add_pipe("sentencizer")


@dataclass
class _Trained(_Splitter):
    component: ClassVar[str]
    model: str | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = trained(self.model, self.lang, self.component)


class Senter(_Trained):
    """A trained pipeline's `senter`, a small tagger that marks the first token of each sentence.

    `model` is the pipeline's package or folder. By default it is `SPACY_MODEL`, or else the small model for `lang`.
    """

    component = "senter"


class Parser(_Trained):
    """The sentences that a trained pipeline's dependency parser finds. The options are those of `Senter`."""

    component = "parser"


@dataclass
class Learned(_Splitter):
    """A `senter` trained on the train split, over the tokeniser for `lang`.

    It learns for at most `epochs`, and stops once `patience` of them have not raised its F1 on held-out paragraphs.
    """

    lang: str = "en"
    epochs: int = 30
    patience: int = 3
    seed: int = 0

    def __post_init__(self) -> None:
        self._nlp = blank_for_sentences(self.lang)
        self._nlp.add_pipe("senter", config={"model": _SENTER})

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Train on the sentences of `examples`."""
        annotated = [self._annotated(example.input, part) for example in examples for part in _parts(example.target)]
        train(
            self._nlp, "senter", annotated, score="sents_f", epochs=self.epochs, patience=self.patience, seed=self.seed
        )

    def _annotated(self, paragraph: str, sentences: list[Span]) -> Annotated:
        offset = sentences[0].start
        gold, starts = self._nlp.make_doc(paragraph[offset : sentences[-1].end]), {start for start, _ in sentences}
        bare = gold.copy()
        for token in gold:
            token.is_sent_start = offset + token.idx in starts
        return Annotated(bare, gold)


def _parts(sentences: list[Span]) -> list[list[Span]]:
    """A paragraph's sentences in tens, as spaCy advises for training documents."""
    return [sentences[start : start + 10] for start in range(0, len(sentences), 10)]
