"""A page's main text, by text and link density.

Each block of text gets a score: its length, less a fixed cost and a cost for its links. So prose scores above 0 and
menus below. The main text is in the smallest element whose blocks score nearly as much as any element's do. Blocks that
the markup names as navigation, comments and the like are left out. Nothing is learned, and no CSS file or script is
read.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate

from impls.reference.clean._blocks import Block, Element, Page, name_words, read_page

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
_HEADINGS = frozenset("h2 h3 h4 h5 h6".split())
# With these, a name such as `related-posts` or `about-the-author` still names a part of the site and not a topic.
_SITE_WORDS = _ASIDE_NAMES | frozenset(
    "about articles content links media more most news our posts stories the this to us videos".split()
)

_BLOCK_COST = 25
_LINK_COST = 2.0
_ASIDE_COST = 0.1
_MOSTLY_LINKS = 0.6
_FEW_LINKS = 0.25
_WRAPPER = 0.5
_NEARLY_ALL = 0.85
_ALL_BUT_A_TRACE = 0.95


def main_text(html: str) -> str:
    """The main text of the page `html`, with a blank line between blocks. A page with no prose gives all its text."""
    page = read_page(html)
    return "\n\n".join(page.blocks[place].text for place in main_blocks(page))


def main_blocks(page: Page) -> list[int]:
    """The places of the blocks of `page` that are its main text."""
    aside = _asides(page)
    worths = (-_ASIDE_COST * block.size if aside[i] else _worth(block) for i, block in enumerate(page.blocks))
    sums = list(accumulate(worths, initial=0.0))
    most = max((sums[each.end] - sums[each.start] for each in page.elements), default=0)
    if most <= 0:  # nothing on it reads like prose
        return list(range(len(page.blocks)))
    best = min(
        (each for each in page.elements if sums[each.end] - sums[each.start] >= _NEARLY_ALL * most),
        key=lambda each: (each.end - each.start == 1, each.end - each.start),
    )
    inside = enumerate(page.blocks[best.start : best.end], best.start)
    return [place for place, block in inside if not aside[place] and block.linked <= _MOSTLY_LINKS * block.size]


def _worth(block: Block) -> float:
    """A block's score, in letters. Table cells and list items are short by nature, so they pay no fixed cost."""
    cost = 0 if block.tag in ("td", "th", "li") else _BLOCK_COST
    return block.size - _LINK_COST * min(block.linked, block.size) - cost


def _asides(page: Page) -> list[bool]:
    """For each block, whether a tag, class, id or role around it marks it as no part of the article.

    An element with most of the page's prose is spared, since a wrapper may have a class such as `has-sidebar`. Comments
    are removed first, since they can be longer than the article.
    """
    aside = [False] * len(page.blocks)
    headings = list(accumulate((block.tag == "h1" for block in page.blocks), initial=0))
    titled_sections = cache(lambda: any(_title_words(page, each) - _SITE_WORDS for each in page.elements))

    def remove(suspects: list[Element], most_prose: float) -> None:
        worths = (0 if gone else max(0, _worth(block)) for block, gone in zip(page.blocks, aside, strict=True))
        prose = list(accumulate(worths, initial=0.0)) if suspects else []
        for each in suspects:
            if (prose[each.end] - prose[each.start]) / (prose[-1] or 1) < most_prose:
                aside[each.start : each.end] = [True] * (each.end - each.start)

    def is_furniture(each: Element) -> bool:
        return each.tag in _ASIDE_TAGS or (
            _is_named(each, _ASIDE_NAMES) and not _is_section(page, each, titled_sections)
        )

    comments = (each for each in page.elements if _is_named(each, _COMMENT_NAMES))
    remove([each for each in comments if headings[each.start] == headings[each.end]], _ALL_BUT_A_TRACE)
    remove([each for each in page.elements if each.is_hidden or is_furniture(each)], _WRAPPER)
    return aside


def _is_named(element: Element, names: frozenset[str]) -> bool:
    return not names.isdisjoint(name_words(element.names))


def _words(name: str) -> set[str]:
    return set(name_words(name))


def _title_words(page: Page, element: Element) -> set[str]:
    """The words of those of the element's names that only repeat its heading, as `related-work` does *Related work*."""
    first = page.blocks[element.start]
    if first.tag not in _HEADINGS:
        return set()
    heading = _words(first.text.title())
    return set().union(*(words for words in map(_words, element.names.split()) if words <= heading))


def _is_section(page: Page, element: Element, titled_sections: Callable[[], bool]) -> bool:
    """Whether an element that is named like boilerplate is a section of the article, named after its heading.

    `titled_sections` says whether the page names any section so. Only then is a bare `cookies` taken for a topic.
    """
    title = _title_words(page, element)
    if not title or not _ASIDE_NAMES.isdisjoint(_words(element.names) - title):
        return False
    blocks = page.blocks[element.start : element.end]
    has_few_links = sum(block.linked for block in blocks) <= _FEW_LINKS * sum(block.size for block in blocks)
    return has_few_links and (bool(title - _SITE_WORDS) or titled_sections())


class Density:
    """Extracts the main text of web pages, by text and link density."""

    def predict(self, pages: Sequence[str]) -> list[str]:
        """The main text of each page of HTML."""
        return list(map(main_text, pages))
