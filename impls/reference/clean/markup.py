"""All the text that a page shows: no tags, scripts or styles, entities resolved, and a blank line between blocks."""

from collections.abc import Sequence

from impls.reference.clean._blocks import read_page

__all__ = ["Markup", "visible_text"]


def visible_text(html: str) -> str:
    r"""All the text that the page `html` shows, with a blank line between blocks.

    >>> visible_text("<h1>Fish &amp; chips</h1><script>x()</script><p>Go<b>od</b>.")
    'Fish & chips\n\nGood.'
    """
    return "\n\n".join(block.text for block in read_page(html).blocks)


class Markup:
    """Strips the markup from web pages, and keeps all their visible text, menus too."""

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The visible text of each page of HTML."""
        return list(map(visible_text, pages))
