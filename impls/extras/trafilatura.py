"""Trafilatura, as its own evaluation runs it on articles: without readers' comments."""

from collections.abc import Sequence
from dataclasses import dataclass

import trafilatura


@dataclass
class Extract:
    fast: bool = False
    """Without its fallback extractors."""

    def predict(self, pages: Sequence[str]) -> list[str]:
        return [trafilatura.extract(page, fast=self.fast, include_comments=False) or "" for page in pages]
