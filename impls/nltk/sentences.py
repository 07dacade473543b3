"""NLTK's Punkt sentence splitter, which learns abbreviations from raw text. Untrained, it would cut after *Dr.*"""

from collections.abc import Sequence
from dataclasses import dataclass

from nltk.tokenize.punkt import PunktSentenceTokenizer, PunktTokenizer, PunktTrainer

from harness.protocol import Example, Span, Unavailable
from impls.nltk._languages import NAMES

_WITHOUT_PUNKT = {"ar", "hu", "ro"}


class _Punkt:
    _splitter: PunktSentenceTokenizer

    def predict(self, paragraphs: Sequence[str]) -> list[list[tuple[int, int]]]:
        """The (start, end) offsets of the sentences of each paragraph."""
        return [list(self._splitter.span_tokenize(paragraph)) for paragraph in paragraphs]


@dataclass
class SelfTrained(_Punkt):
    """Punkt, trained on the text of the train split.

    With `all_collocations`, any two words around a full stop may be learned as a pair that no sentence ends between,
    and not only those that start with a number or an initial.
    """

    all_collocations: bool = False

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Train on the paragraphs of `examples`. Punkt is unsupervised, so their sentence spans are not used."""
        trainer = PunktTrainer()
        trainer.INCLUDE_ALL_COLLOCS = self.all_collocations
        trainer.train("\n\n".join(example.input for example in examples))
        self._splitter = PunktSentenceTokenizer(trainer.get_params())


@dataclass
class Pretrained(_Punkt):
    """Punkt with the model that `nltk.sent_tokenize` uses for the language `lang`. It needs the data `punkt_tab`."""

    lang: str = "en"

    def __post_init__(self) -> None:
        if self.lang not in NAMES or self.lang in _WITHOUT_PUNKT:
            raise Unavailable(f"NLTK has no Punkt model for the language {self.lang!r}.")
        try:
            self._splitter = PunktTokenizer(NAMES[self.lang])
        except LookupError:
            raise Unavailable(
                f"Punkt's {NAMES[self.lang].title()} model is missing. Run: python -m nltk.downloader punkt_tab"
            ) from None
