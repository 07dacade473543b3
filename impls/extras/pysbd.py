"""pySBD, a port of the Pragmatic Segmenter's rules."""

from collections.abc import Sequence
from dataclasses import dataclass

import pysbd

from harness.protocol import Unavailable


@dataclass
class Segmenter:
    """pySBD's sentence splitter, with its rules for the language `lang`."""

    lang: str = "en"

    def __post_init__(self) -> None:
        try:
            self._segmenter = pysbd.Segmenter(language=self.lang, clean=False)
        except ValueError:
            raise Unavailable(f"pySBD has no rules for the language {self.lang!r}.") from None

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        """The sentences of each paragraph, as strings."""
        # `segment` would go on to search the text for each sentence, which the harness does off the clock.
        return [self._segmenter.processor(paragraph).process() or [] for paragraph in paragraphs]
