"""A sentence's two layers, words and surface tokens, as the task `tokens` stores them for gold and for outputs."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from msgspec import Struct

from harness.errors import BadOutput, brief
from harness.formats.conllu import Sentence, divide
from harness.formats.spans import to_spans
from harness.metrics.alignment import PlacedWord
from harness.protocol import Multiword, Span


class Token(Struct, frozen=True):
    """A surface token's span, and the forms of its words."""

    span: Span
    forms: tuple[str, ...]

    def places(self, text: str) -> list[Span]:
        """The span of each word in `text`: its own if the words spell the token, and otherwise the whole token's."""
        spans = divide(self.span, list(self.forms), text)
        return spans * (len(self.forms) // len(spans))


class Layers(NamedTuple):
    """A sentence's words and surface tokens. *don't* is one token and two words, and so is *au*."""

    words: list[Span]
    """A token that its words do not spell has one span here."""
    tokens: list[Span | Token] | None = None
    """A `Token` only where the words are not exactly as the text has them. None if the tokens are the words."""

    @property
    def surface(self) -> list[Span]:
        """The spans of the surface tokens."""
        if self.tokens is None:
            return self.words
        return [token.span if isinstance(token, Token) else token for token in self.tokens]

    @property
    def rewritten(self) -> dict[Span, tuple[str, ...]]:
        """The words that are not exactly as the text has them, by the span of their token."""
        return {token.span: token.forms for token in self.tokens or () if isinstance(token, Token)}

    @property
    def has_multiwords(self) -> bool:
        """Whether a token has several words."""
        return self.tokens is not None and self.tokens != self.words

    def multiwords(self, text: str) -> dict[Span, tuple[str, ...]]:
        """The words of each token of `text` that has several, by the token's span."""
        if not self.has_multiwords:
            return {}
        found = {}
        for token in set(self.surface).difference(self.words):
            first, last = (bisect_left(self.words, (edge,)) for edge in token)
            if last - first > 1:
                found[token] = tuple(word.of(text) for word in self.words[first:last])
        return found | self.rewritten

    def placed_words(self, text: str) -> list[PlacedWord]:
        """Every word of `text`, as the CoNLL 2018 scorer aligns it."""
        multiwords = self.multiwords(text)
        return [
            PlacedWord(form, "_", *span, span in multiwords)
            for span in self.surface
            for form in multiwords.get(span) or ["".join(span.of(text).split())]
        ]

    def located(self, text: str) -> Iterator[tuple[str, Span]]:
        """Every word's form, and the characters of `text` that it stands for."""
        multiwords = self.multiwords(text)
        for span in self.surface:
            if forms := multiwords.get(span):
                yield from zip(forms, Token(span, forms).places(text), strict=True)
            else:
                yield span.of(text), span


def layers_of(text: str, tokens: Iterable[Token]) -> Layers:
    """The layers of the `tokens` of `text`. One with fewer than two forms is a word as it is written."""
    words: list[Span] = []
    surface: list[Span | Token] = []
    for token in tokens:
        if len(token.forms) < 2:
            words.append(token.span)
            surface.append(token.span)
        else:
            words += (parts := divide(token.span, list(token.forms), text))
            surface.append(token.span if tuple(part.of(text) for part in parts) == token.forms else token)
    return Layers(words, surface)


def gold_layers(sentence: Sentence) -> Layers:
    """The layers of a treebank's `sentence`."""
    if len(sentence.words) <= len(sentence.token_spans):
        return Layers(sentence.word_spans, [*sentence.token_spans])
    tokens = (Token(span, tuple([word.form for word in words])) for span, words in sentence.tokens())
    return layers_of(sentence.text, tokens)


def output_layers(text: str, items: Sequence[Any]) -> Layers:
    """The layers of a tokeniser's `items` for `text`: spans or strings, any in a `Multiword`. Raises `BadOutput`."""
    if Multiword not in set(map(type, items)):
        return Layers(to_spans(text, items))
    given = [(item.token, _forms(item)) if type(item) is Multiword else (item, ()) for item in items]
    spans = to_spans(text, [token for token, _ in given])
    if len(spans) < len(given):  # tokens of white space were dropped
        given = [(token, forms) for token, forms in given if forms or not _is_blank(text, token)]
    if len(spans) != len(given):
        raise BadOutput("the token of a Multiword, or a token beside one, covers no characters of the input")
    return layers_of(text, map(Token, spans, (forms for _, forms in given)))


def _forms(multiword: Multiword) -> tuple[str, ...]:
    words: object = multiword.words
    if not isinstance(words, list | tuple) or not all(isinstance(word, str) and word.strip() for word in words):
        raise BadOutput(f"a Multiword needs a tuple of words, none of them blank, and has {brief(words)}")
    if len(words) < 2:
        raise BadOutput(f"a Multiword needs two words or more, and has {brief(words)}. Return the token itself")
    return tuple([" ".join(word.split()) for word in words])


def _is_blank(text: str, token: Any) -> bool:
    return not (token if isinstance(token, str) else text[slice(*token)]).strip()
