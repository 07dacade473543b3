"""A page as the blocks of text that a browser would show, and the elements that hold them."""

import re
from dataclasses import dataclass, field

from selectolax.lexbor import LexborHTMLParser, LexborNode

_UNSEEN = frozenset("head script style template noscript svg canvas iframe object select textarea video audio".split())
_BLOCKS = frozenset(
    """
    address article aside blockquote body button caption center dd details dialog div dl dt fieldset figcaption figure
    footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table td th tr ul
    """.split()
)
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_MARKUP = re.compile(r"<[A-Za-z!/]")
_BREAK = "\0"


@dataclass(slots=True)
class Block:
    """A run of text that a browser shows as one block. `tag` is that of the nearest block element around it."""

    text: str
    linked: int
    """How many of its characters are in links."""
    tag: str


@dataclass(slots=True)
class Element:
    """A block-level HTML element, which holds the page's blocks from `start` up to, but not including, `end`."""

    tag: str
    names: str
    """Its class, id and role."""
    start: int
    end: int = 0


@dataclass
class Page:
    """A page's blocks of text in reading order, and the elements that hold them."""

    blocks: list[Block] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)
    """Children before their parents."""


def read_page(html: str) -> Page:
    """Split `html` into its visible blocks of text.

    Broken markup is repaired as browsers repair it. Text with no markup is split at its blank lines.
    """
    if not _MARKUP.search(html):
        html = re.sub(r"\n\s*\n", "<p>", html)
    reader = _Reader()
    root = LexborHTMLParser(html.encode(errors="replace").decode()).root
    stack: list[LexborNode | str] = [root] if root else []  # a tag's name stands for its end
    while stack:
        if isinstance(node := stack.pop(), str):
            reader.close(node)
        elif (tag := node.tag or "") == "-text":
            reader.add(node.text_content or "")
        elif tag == "br":
            reader.add(_BREAK)
        elif tag[:1].isalpha() and tag not in _UNSEEN and reader.open(tag, node.attributes):
            stack += [tag, *reversed(list(node.iter(include_text=True)))]
    reader.flush()
    return reader.page


class _Reader:
    """Builds a `Page` from the start tags, text and end tags of a document, given in order."""

    def __init__(self) -> None:
        self.page = Page()
        self._open: list[Element] = []
        self._pieces: list[str] = []
        self._linked = self._links = self._preformatted = 0

    def open(self, tag: str, attributes: dict[str, str | None]) -> bool:
        """Enter an element, or return False if it is hidden.

        `html` and `body` never count as hidden, since pages often hide them until a script has run.
        """
        if tag not in ("html", "body") and ("hidden" in attributes or _HIDDEN.search(attributes.get("style") or "")):
            return False
        if tag in _BLOCKS:
            self.flush()
            names = " ".join(filter(None, map(attributes.get, ("class", "id", "role"))))
            self._open.append(Element(tag, names, len(self.page.blocks)))
        self._links += tag == "a"
        self._preformatted += tag == "pre"
        return True

    def add(self, text: str) -> None:
        """Add `text` to the current block."""
        self._pieces.append(text.replace("\n", _BREAK) if self._preformatted else text)
        if self._links:
            self._linked += len(text.strip())

    def close(self, tag: str) -> None:
        """Leave the element that was entered last, whose name is `tag`."""
        self._links -= tag == "a"
        self._preformatted -= tag == "pre"
        if tag in _BLOCKS:
            self.flush()
            element = self._open.pop()
            element.end = len(self.page.blocks)
            if element.start < element.end:
                self.page.elements.append(element)

    def flush(self) -> None:
        """End the current block. White space is collapsed, and several line breaks become one blank line."""
        if (joined := "".join(self._pieces)) and not joined.isspace():
            lines = "\n".join(" ".join(line.split()) for line in joined.split(_BREAK))
            if text := re.sub(r"\n{3,}", "\n\n", lines).strip():
                self.page.blocks.append(Block(text, self._linked, self._open[-1].tag if self._open else ""))
        self._pieces, self._linked = [], 0
