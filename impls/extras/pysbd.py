"""pySBD, a port of the Pragmatic Segmenter's rules."""

from collections.abc import Sequence
from dataclasses import dataclass

import pysbd

from harness.protocol import Unavailable


@dataclass
class Segmenter:
    lang: str = "en"

    def __post_init__(self) -> None:
        try:
            self._segmenter = pysbd.Segmenter(language=self.lang, clean=False)
        except ValueError:
            raise Unavailable(f"pySBD has no rules for the language {self.lang!r}.") from None

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        return [self._segmenter.segment(paragraph) for paragraph in paragraphs]
