"""Trafilatura, as its own evaluation runs it on articles: without readers' comments."""

from collections.abc import Sequence
from dataclasses import dataclass

import trafilatura


@dataclass
class Extract:
    """Trafilatura's extractor of main text. With `fast`, it does not try its two fallback extractors."""

    fast: bool = False

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The main text of each page of HTML, or an empty string if none is found."""
        return [trafilatura.extract(page, fast=self.fast, include_comments=False) or "" for page in pages]
