"""A page as the blocks of text that a browser would show, and the elements that hold them."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import regex
from selectolax.lexbor import LexborHTMLParser, LexborNode

from harness.protocol import characters

_UNSEEN = frozenset("head script style template noscript svg canvas iframe object select textarea video audio".split())
_READINGS = frozenset(("rt", "rtc", "rp"))  # ruby: set above a word, to say how it is pronounced
_LEFT_OUT = _UNSEEN | _READINGS
_BLOCKS = frozenset(
    """
    address article aside blockquote body button caption center dd details dialog div dl dt fieldset figcaption figure
    footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table td th tr ul
    """.split()
)
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_MARKUP = re.compile(r"<[A-Za-z!/]")
_NAME = re.compile(r"[A-Z]?[a-z]+")
_BREAK = "\0"
_WRAP = re.compile(r"(?<=\S)[ \t\r]*+\n\s*+(?=\S)")
_SHARED_PUNCTUATION = "“”‘’…—·"  # which Chinese has in common with scripts that use spaces
_NEEDS_CARE = re.compile(r"[^\x00-\u0dff\u2000-\u206f]")  # no unspaced or wide script comes earlier in Unicode
_WIDE = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
_LETTERS_IN_WIDE = 3


def size(text: str) -> int:
    """The length of `text` in letters. A Chinese, Japanese or Korean character says about as much as three.

    >>> size("library"), size("图书馆")
    (7, 9)
    """
    if text.isascii() or not _NEEDS_CARE.search(text):
        return len(text)
    return len(text) + (_LETTERS_IN_WIDE - 1) * len(_WIDE.findall(text))


@lru_cache(1 << 14)
def name_words(names: str) -> tuple[str, ...]:
    """The different words of an element's `names`, in lower case.

    >>> name_words("sideBar side-nav")
    ('side', 'bar', 'nav')
    """
    return tuple(dict.fromkeys(map(str.lower, _NAME.findall(names))))


def _unwrapped(found: re.Match[str]) -> str:
    """What a line break in the source stands for: nothing inside text that has no spaces, and otherwise a space."""
    sides = found.string[found.start() - 1], found.string[found.end()]
    others = [side for side in sides if not characters.is_unspaced(side)]
    return "" if not others or (len(others) == 1 and others[0] in _SHARED_PUNCTUATION) else " "


@dataclass(slots=True)
class Block:
    """A run of text that a browser shows as one block. `tag` is that of the nearest block element around it."""

    text: str
    size: int
    linked: int
    """How much of its `size` is in links."""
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
        elif tag[:1].isalpha() and tag not in _LEFT_OUT and reader.open(tag, node.attributes):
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
            self._linked += size(text.strip())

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
            is_plain = joined.isascii() or not _NEEDS_CARE.search(joined)
            joined = joined if is_plain else _WRAP.sub(_unwrapped, joined)
            lines = "\n".join(" ".join(line.split()) for line in joined.split(_BREAK))
            if text := re.sub(r"\n{3,}", "\n\n", lines).strip():
                tag = self._open[-1].tag if self._open else ""
                self.page.blocks.append(Block(text, len(text) if is_plain else size(text), self._linked, tag))
        self._pieces, self._linked = [], 0
