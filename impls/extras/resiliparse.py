"""Resiliparse's extractor, set to give the main text without bullets or the texts of images."""

from collections.abc import Sequence
from dataclasses import dataclass

from resiliparse.extract.html2text import extract_plain_text


@dataclass
class Extract:
    """Resiliparse's rules for the main content.

    `comments` keeps readers' comments, and `post_meta` a post's author and date. They harm articles and help forums.
    """

    comments: bool = False
    post_meta: bool = False

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The main text of each page of HTML."""
        return [
            extract_plain_text(
                page,
                main_content=True,
                comments=self.comments,
                list_bullets=False,
                alt_texts=False,
                post_meta=self.post_meta,
            )
            for page in pages
        ]
