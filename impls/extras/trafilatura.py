"""Trafilatura, as its own evaluation runs it on articles: without readers' comments."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import trafilatura
from trafilatura.settings import Extractor


@dataclass
class Extract:
    """Trafilatura's extractor of main text. With `fast`, it does not try its two fallback extractors.

    `favor` says whether to drop or to keep what is in doubt.
    """

    fast: bool = False
    favor: Literal["neither", "precision", "recall"] = "neither"

    def __post_init__(self) -> None:
        precision, recall = self.favor == "precision", self.favor == "recall"
        self._options = Extractor(fast=self.fast, precision=precision, recall=recall, comments=False)

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The main text of each page of HTML, or an empty string if none is found."""
        return [trafilatura.extract(page, options=self._options) or "" for page in pages]
