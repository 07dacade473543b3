"""All the text that a page shows: no tags, scripts or styles, entities resolved, and a blank line between blocks."""

from collections.abc import Sequence

from impls.reference.clean._blocks import read_page

__all__ = ["Markup", "visible_text"]


def visible_text(html: str) -> str:
    r"""
    >>> visible_text("<h1>Fish &amp; chips</h1><script>x()</script><p>Go<b>od</b>.")
    'Fish & chips\n\nGood.'
    """
    return "\n\n".join(block.text for block in read_page(html).blocks)


class Markup:
    def predict(self, pages: Sequence[str]) -> list[str]:
        return list(map(visible_text, pages))
