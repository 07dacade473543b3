"""A sentence on its way through a pipeline, and what each kind of stage does to its words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from harness.formats.wrapping import Unwrapped
from harness.protocol import Span
from harness.tasks._token_layers import Layers, Token
from harness.tasks.lemmas import Words
from harness.tasks.spelling import in_context


class Word(NamedTuple):
    """A word as the stages so far have left it."""

    form: str
    token: int
    """The number of the token that it comes from."""
    is_stopped: bool = False
    """A stop word stays until the end, as context for a lemmatiser."""


@dataclass(slots=True)
class Sentence:
    """A sentence's text, what the tokeniser found in that text, and the words that those tokens have become."""

    text: str
    start: int
    """In the text of `paragraph`."""
    paragraph: Unwrapped
    tokens: list[Span] = field(default_factory=list)
    """A span for each word of the tokeniser. Words that do not spell their multiword token each have its span."""
    multiwords: dict[int, Token] = field(default_factory=dict)
    """Each multiword token, by the position of its first word in `tokens`."""
    words: list[Word] = field(default_factory=list)

    def divide(self, layers: Layers) -> None:
        """Take the tokens and the words that a tokeniser found."""
        if not (multiwords := layers.multiwords(self.text)):
            self.tokens = layers.words
            self.words = [Word(self.text[start:end], token) for token, (start, end) in enumerate(self.tokens)]
            return
        for span in layers.surface:
            if forms := multiwords.get(span):
                self.multiwords[len(self.tokens)] = token = Token(span, forms)
                self.words += map(Word, forms, count(len(self.tokens)))
                self.tokens += token.places(self.text)
            else:
                self.words.append(Word(span.of(self.text), len(self.tokens)))
                self.tokens.append(span)

    def place(self, start: int, end: int) -> Span:
        """Where the characters of `text` from `start` to `end` are in the paragraph, as the user wrote it."""
        return self.paragraph.place(self.start + start, self.start + end)

    def kept(self) -> list[Word]:
        """The words that no stage has dropped."""
        return [word for word in self.words if word.form and not word.is_stopped]


Predict = Callable[[Sequence[Any]], list[Any]]
Sentences = list[list[Word]]


def _forms(words: list[Word]) -> tuple[str, ...]:
    return tuple([word.form for word in words])


def _replaced(words: list[Word], forms: Sequence[str]) -> list[Word]:
    """A form with spaces is several words, unless it stands for an expression, which had them already."""
    result = []
    for word, form in zip(words, forms, strict=True):
        if form == word.form:
            result.append(word)
        else:
            result += [Word(each, word.token) for each in ([form] if " " in word.form else form.split()) if each]
    return result


def _for_each_form(predict: Predict, sentences: Sentences) -> dict[str, Any]:
    forms = list(dict.fromkeys(word.form for words in sentences for word in words))
    return dict(zip(forms, predict(forms), strict=True))


def _spell(predict: Predict, sentences: Sentences) -> Sentences:
    asked = [dict(in_context(_forms(words))) for words in sentences]
    answers = iter(predict([written for each in asked for written in each.values()]))
    return [
        _replaced(words, [next(answers)[0] if at in each else word.form for at, word in enumerate(words)])
        for words, each in zip(sentences, asked, strict=True)
    ]


def _normalise(predict: Predict, sentences: Sentences) -> Sentences:
    return list(map(_replaced, sentences, predict(list(map(_forms, sentences)))))


def _split(predict: Predict, sentences: Sentences) -> Sentences:
    parts = _for_each_form(predict, sentences)
    return [[Word(span.of(form), token) for form, token, _ in words for span in parts[form]] for words in sentences]


def _stop(predict: Predict, sentences: Sentences) -> Sentences:
    return [
        [Word(word.form, word.token, True) if drop else word for word, drop in zip(words, drops, strict=True)]
        for words, drops in zip(sentences, predict(list(map(_forms, sentences))), strict=True)
    ]


def _stem(predict: Predict, sentences: Sentences) -> Sentences:
    stems = _for_each_form(predict, sentences)
    return [[Word(stems[form], token, is_stopped) for form, token, is_stopped in words] for words in sentences]


def _lemmatise(predict: Predict, sentences: Sentences) -> Sentences:
    return [
        [Word(lemma, word.token, word.is_stopped) for word, lemma in zip(words, lemmas, strict=True)]
        for words, lemmas in zip(sentences, predict([Words(_forms(words)) for words in sentences]), strict=True)
    ]


REWRITERS = {
    "spelling": _spell,
    "normalise": _normalise,
    "compounds": _split,
    "stopwords": _stop,
    "stems": _stem,
    "lemmas": _lemmatise,
}
