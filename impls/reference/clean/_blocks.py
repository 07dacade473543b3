"""A page as the blocks of text that a browser would show, and the elements that hold them."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import regex
from selectolax.lexbor import LexborHTMLParser, LexborNode

from harness.protocol import characters

_UNSEEN = frozenset("head script style template svg canvas iframe object select textarea video audio".split())
_READINGS = frozenset(("rt", "rtc", "rp"))  # ruby: set above a word, to say how it is pronounced
_LEFT_OUT = _UNSEEN | _READINGS | {"img", "input", "link", "meta", "source"}  # these hold no text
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
_BLANK_LINES = re.compile(r"\n{3,}")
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
    is_hidden: bool = False


@dataclass
class Page:
    """A page's blocks of text in reading order, and the elements that hold them."""

    blocks: list[Block] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)
    """Children before their parents."""


def read_page(html: str, with_hidden: bool = False) -> Page:
    """Split `html` into its visible blocks of text.

    Broken markup is repaired as browsers repair it. Text with no markup is split at its blank lines. `with_hidden`
    adds the blocks that a click or a script might show, and those that are meant for browsers without scripts.
    """
    if not _MARKUP.search(html):
        html = re.sub(r"\n\s*\n", "<p>", html)
    document = LexborHTMLParser(html.encode(errors="replace"))
    hidden = {node.mem_id for node in document.css("body [hidden], body [style], body noscript") if _is_hidden(node)}
    reader = _Reader()
    stack = [("", iter([document.root] if document.root else []))]  # each open tag, and its children that are left
    while stack:
        for node in stack[-1][1]:
            if (tag := node.tag or "") == "-text":
                reader.add(node.text_content or "")
            elif tag == "br":
                reader.add(_BREAK)
            elif tag not in _LEFT_OUT and tag[:1].isalpha():
                is_hidden = node.mem_id in hidden
                if is_hidden and not (with_hidden and (tag in _BLOCKS or tag == "noscript")):
                    continue
                if is_hidden or tag in _BLOCKS or tag == "a":
                    reader.open(tag, node, is_hidden)
                stack.append((tag, node.iter(include_text=True)))
                break
        else:
            if (tag := stack.pop()[0]) in _BLOCKS or tag in ("a", "noscript"):
                reader.close(tag)
    reader.flush()
    return reader.page


def _is_hidden(node: LexborNode) -> bool:
    """This is not asked of `html` and `body`, since pages often hide them until a script has run."""
    attributes = node.attributes
    return node.tag == "noscript" or "hidden" in attributes or bool(_HIDDEN.search(attributes.get("style") or ""))


class _Reader:
    """Builds a `Page` from a document's text, and the starts and ends of its links and blocks, given in order."""

    def __init__(self) -> None:
        self.page = Page()
        self._open: list[Element] = []
        self._pieces: list[str] = []
        self._linked = self._links = self._preformatted = 0

    def open(self, tag: str, node: LexborNode, is_hidden: bool) -> None:
        """Enter `node`, whose name is `tag`."""
        if tag == "a":
            self._links += 1
            return
        if self._pieces:
            self.flush()
        names = " ".join(filter(None, map(node.attributes.get, ("class", "id", "role"))))
        self._open.append(Element(tag, names, len(self.page.blocks), 0, is_hidden))
        self._preformatted += tag == "pre"

    def add(self, text: str) -> None:
        """Add `text` to the current block."""
        if self._pieces or not text.isspace():
            self._pieces.append(text.replace("\n", _BREAK) if self._preformatted else text)
            if self._links:
                self._linked += size(text.strip())

    def close(self, tag: str) -> None:
        """Leave the element that was entered last, whose name is `tag`."""
        if tag == "a":
            self._links -= 1
            return
        if self._pieces:
            self.flush()
        self._preformatted -= tag == "pre"
        element = self._open.pop()
        element.end = len(self.page.blocks)
        if element.start < element.end:
            self.page.elements.append(element)

    def flush(self) -> None:
        """End the current block. White space is collapsed, and several line breaks become one blank line."""
        joined = "".join(self._pieces)
        is_plain = joined.isascii() or not _NEEDS_CARE.search(joined)
        joined = joined if is_plain else _WRAP.sub(_unwrapped, joined)
        if _BREAK in joined:
            text = _BLANK_LINES.sub("\n\n", "\n".join(" ".join(line.split()) for line in joined.split(_BREAK))).strip()
        else:
            text = " ".join(joined.split())
        if text:
            tag = self._open[-1].tag if self._open else ""
            self.page.blocks.append(Block(text, len(text) if is_plain else size(text), self._linked, tag))
        self._pieces, self._linked = [], 0
