"""A tokeniser that also finds the words inside a token: *à* and *le* in French *au*, or Hebrew's prefixes.

It works in two steps, which both learn from the same sentences. `Boundaries` finds the surface tokens, and then each
token is read as one word or several: by what it was in training, by its affixes and stem, and by its neighbours.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Self

from harness.protocol import Example, Multiword, Span, characters
from impls.reference._arrays import Flags
from impls.reference._learning.hashed import Places
from impls.reference._saving import Saveable
from impls.reference.tokens._affixes import Words
from impls.reference.tokens._expander import Expander, Labelled, Sentence
from impls.reference.tokens._vocabulary import Source, training_words
from impls.reference.tokens.boundaries import Boundaries

__all__ = ["Multiwords"]

Tokens = Sequence[Span | Multiword]


class _Surface(Boundaries):
    """Decides about spaces too if any token has one, however rare that is: French has a few such as *50 000*."""

    def _folds(
        self, examples: Sequence[Example[str, list[Span]]], words: Counter[str] | None
    ) -> Iterator[tuple[Places, Flags]]:
        self._spaces_too = any(" " in word for word in training_words(examples))
        return super()._folds(examples, words)


@dataclass
class Multiwords(Saveable):
    """A tokeniser that learns where tokens end, and which words they stand for. Call `fit` or `load` before using it.

    `lang` and `lexicon` are those of `Boundaries`. In English, both steps also see what `Rules` would do.
    """

    _task = "tokens"
    _name = "ref/multiwords"

    lang: str = "en"
    lexicon: Source = None

    def __post_init__(self) -> None:
        self._boundaries: Boundaries = _Surface(self.lang, self.lexicon)

    def fit(self, examples: Sequence[Example[str, Tokens]]) -> None:
        """Learn from sentences with their tokens: a `Tokenisation`, or spans of which any may be in a `Multiword`."""
        tokens: list[Tokens] = [getattr(example.target, "tokens", example.target) for example in examples]
        surface = [
            Example(example.input, list(map(_span, each))) for example, each in zip(examples, tokens, strict=True)
        ]
        self._boundaries.fit(surface)
        self._expander = Expander.train(list(map(self._labelled, surface, tokens)), self.lang)

    def split(self, sentence: str) -> Tokens:
        """Return the span of each token of `sentence`, in a `Multiword` if it stands for several words."""
        return self.predict([sentence])[0]

    def predict(self, sentences: Sequence[str]) -> Sequence[Tokens]:
        """Return the tokens of each sentence. One call for many is quicker than `split` on each."""
        surface = self._boundaries.predict(sentences)
        if not self._expander.expands:
            return surface
        cut = list(map(self._sentence, sentences, surface))
        outputs = []
        for spans, sentence, expansions in zip(surface, cut, self._expander.expand(cut), strict=True):
            tokens: list[Span | Multiword] = [*spans]
            for at, words in expansions.items():
                tokens[at] = Multiword(spans[at], self._in_case(words, sentence.tokens[at], sentence.forms[at]))
            outputs.append(tokens)
        return outputs

    def _sentence(self, text: str, spans: Sequence[Span]) -> Sentence:
        tokens = [text[start:end] for start, end in spans]
        return Sentence(tokens, characters.lower_each(tokens, self.lang))

    def _labelled(self, surface: Example[str, list[Span]], tokens: Tokens) -> Labelled:
        sentence = self._sentence(surface.input, surface.target)
        return sentence, [
            tuple(characters.lower_each(token.words, self.lang)) if isinstance(token, Multiword) else (form,)
            for token, form in zip(tokens, sentence.forms, strict=True)
        ]

    def _in_case(self, words: Words, token: str, form: str) -> Words:
        """The lower-case `words` with the capitals of their `token`, which is `form` in lower case."""
        if token == form:
            return words
        if "".join(words) == form:
            return tuple(token[start:end] for start, end in pairwise(accumulate(map(len, words), initial=0)))
        if token.isupper():
            return tuple(characters.upper(word, self.lang) for word in words)
        first, *rest = words
        return (characters.upper(first[0], self.lang) + first[1:], *rest) if token[0].isupper() else words

    def _state(self) -> dict[str, Any]:
        return {"boundaries": self._boundaries._state(), "expander": self._expander.to_state()}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        boundaries = Boundaries._restore(state["boundaries"])
        model = cls(boundaries.lang)
        model._boundaries, model._expander = boundaries, Expander.from_state(state["expander"], model.lang)
        return model


def _span(token: Span | Multiword) -> Span:
    span = token.token if isinstance(token, Multiword) else token
    if isinstance(span, str):
        raise ValueError(f"a token to learn from must be a span of its sentence, and {span!r} is a string")
    return span
