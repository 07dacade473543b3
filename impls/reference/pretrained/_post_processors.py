"""The post-processors of a tokenizer.json. We add no special tokens, so all that one can do is to trim offsets."""

from typing import Any

from harness.protocol import Span
from impls.reference.pretrained._bytes import BYTE_LETTERS
from impls.reference.pretrained._components import Component, read_sequence
from impls.reference.pretrained._unicode import WHITE_SPACE, characters, having


class PostProcessor(Component):
    """What is done to the tokens of a text once they are found."""

    def adjust(self, tokens: list[str], spans: list[Span]) -> list[Span]:
        """The offsets of the tokens after this step."""
        return spans


def read_post_processors(description: object) -> list[PostProcessor]:
    """The steps of the "post_processor" of a tokenizer.json."""
    return list(read_sequence("post-processor", PostProcessor, description, "processors"))


class TemplateProcessing(PostProcessor):
    """Only adds special tokens."""

    single: Any
    pair: Any
    special_tokens: Any


class BertProcessing(PostProcessor):
    """Only adds special tokens."""

    sep: Any
    cls: Any


class RobertaProcessing(PostProcessor):
    """Adds special tokens, and may trim offsets."""

    sep: Any
    cls: Any
    trim_offsets: bool = True
    add_prefix_space: bool = True

    def adjust(self, tokens: list[str], spans: list[Span]) -> list[Span]:
        return _trimmed(tokens, spans, self.add_prefix_space) if self.trim_offsets else spans


class ByteLevel(PostProcessor):
    """May trim offsets."""

    trim_offsets: bool = True
    add_prefix_space: bool = True
    use_regex: bool = True

    def adjust(self, tokens: list[str], spans: list[Span]) -> list[Span]:
        return _trimmed(tokens, spans, self.add_prefix_space) if self.trim_offsets else spans


def _trimmed(tokens: list[str], spans: list[Span], prefixed: bool) -> list[Span]:
    """Leave out the spaces at the ends of each token, but for one that may have been put before the text."""
    spaces = BYTE_LETTERS[ord(" ")] + characters(having(WHITE_SPACE))
    trimmed = []
    for number, (token, (start, end)) in enumerate(zip(tokens, spans, strict=True)):
        leading, trailing = len(token) - len(token.lstrip(spaces)), len(token) - len(token.rstrip(spaces))
        if not (prefixed and leading == 1 and (number == 0 or start == 0)):
            start = min(start + leading, end)
        trimmed.append(Span(start, max(end - trailing, start) if end >= trailing else end))
    return trimmed
