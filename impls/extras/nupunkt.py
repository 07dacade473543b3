"""nupunkt: Punkt, extended for legal text. Its adaptive mode is not used, being less accurate on English web text."""

from collections.abc import Sequence

from nupunkt import PunktSentenceTokenizer, PunktTrainer
from nupunkt.models import load_default_model

from harness.protocol import Example, Span


class _Splitter:
    _splitter: PunktSentenceTokenizer

    def predict(self, paragraphs: Sequence[str]) -> list[list[tuple[int, int]]]:
        """The (start, end) offsets of the sentences of each paragraph."""
        return [list(self._splitter.span_tokenize(paragraph)) for paragraph in paragraphs]


class Pretrained(_Splitter):
    """nupunkt with the English model that it comes with."""

    def __init__(self) -> None:
        self._splitter = load_default_model()


class Learned(_Splitter):
    """nupunkt, trained on the train split alone."""

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Train on `examples`. From their sentence ends it learns how often each abbreviation ends a sentence."""
        text = "\n\n".join(
            " ".join(span.of(example.input) + PunktTrainer.SENTENCE_MARKER for span in example.target)
            for example in examples
        )
        self._splitter = PunktSentenceTokenizer(PunktTrainer(text).get_params())
