"""A page's main text, by text and link density.

Long blocks with few links are worth something; short ones and links cost something. The main text is in the element
whose blocks are worth the most together. What the markup itself calls navigation, comments and the like is left out.
"""

import re
from collections.abc import Sequence
from itertools import accumulate

from impls.reference.clean._blocks import Block, Element, Page, read_page

__all__ = ["Density", "main_text"]

_ASIDE_TAGS = frozenset("nav aside footer header figure figcaption button form menu dialog h1".split())
_ASIDE_NAMES = frozenset(
    """
    ad ads advert advertisement author banner bio breadcrumb breadcrumbs byline caption complementary consent
    contentinfo cookie cookies credit date footer gallery login menu meta modal nav navbar navigation newsletter popular
    popup promo recommended related share sharing sidebar signup social sponsored subscribe subscription tags teaser
    timestamp toolbar trending widget
    """.split()
)
_COMMENT_NAMES = frozenset("comment comments commentlist disqus replies respond".split())
_NAME = re.compile(r"[A-Z]?[a-z]+")

_BLOCK_COST = 25
_LINK_COST = 2.0
_ASIDE_COST = 0.1
_MOSTLY_LINKS = 0.6
_WRAPPER = 0.5
_NEARLY_ALL = 0.85


def main_text(html: str) -> str:
    page = read_page(html)
    aside = _asides(page)
    worths = (-_ASIDE_COST * len(block.text) if aside[i] else _worth(block) for i, block in enumerate(page.blocks))
    sums = list(accumulate(worths, initial=0.0))
    most = max((sums[each.end] - sums[each.start] for each in page.elements), default=0)
    if most <= 0:  # nothing on it reads like prose
        return "\n\n".join(block.text for block in page.blocks)
    best = min(
        (each for each in page.elements if sums[each.end] - sums[each.start] >= _NEARLY_ALL * most),
        key=lambda each: (each.end - each.start == 1, each.end - each.start),
    )
    blocks = (page.blocks[i] for i in range(best.start, best.end) if not aside[i])
    return "\n\n".join(block.text for block in blocks if block.linked <= _MOSTLY_LINKS * len(block.text))


def _worth(block: Block) -> float:
    """In characters. Cells and list items are short by nature."""
    cost = 0 if block.tag in ("td", "th", "li") else _BLOCK_COST
    return len(block.text) - _LINK_COST * min(block.linked, len(block.text)) - cost


def _asides(page: Page) -> list[bool]:
    """For each block, whether it is in something that is not the article.

    A name misleads on a wrapper of the whole page, as in `has-sidebar`, so an element with most of the prose is
    spared. Comments go first, since they may well be longer than the article.
    """
    aside = [False] * len(page.blocks)
    headings = list(accumulate((block.tag == "h1" for block in page.blocks), initial=0))
    for names in (_COMMENT_NAMES, _ASIDE_NAMES):
        worths = (0 if gone else max(0, _worth(block)) for block, gone in zip(page.blocks, aside, strict=True))
        prose = list(accumulate(worths, initial=0.0))
        for each in page.elements:
            share = (prose[each.end] - prose[each.start]) / (prose[-1] or 1)
            if names is _COMMENT_NAMES:
                is_aside = _is_named(each, names) and headings[each.start] == headings[each.end] and share < 0.95
            else:
                is_aside = share < _WRAPPER and (each.tag in _ASIDE_TAGS or _is_named(each, names))
            if is_aside:
                aside[each.start : each.end] = [True] * (each.end - each.start)
    return aside


def _is_named(element: Element, names: frozenset[str]) -> bool:
    return not names.isdisjoint(map(str.lower, _NAME.findall(element.names)))


class Density:
    def predict(self, pages: Sequence[str]) -> list[str]:
        return list(map(main_text, pages))
