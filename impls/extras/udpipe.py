"""UDPipe 1, trained on the train split: a recurrent network that finds tokens and sentences, and a lemmatiser.

It has only the labels that every learner of the task has. One epoch of its tokeniser takes the same time, some
seconds, however small the corpus is. Its authors train for 100 epochs and 20 iterations; the defaults here are less.
"""

import os.path
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ufal.udpipe import InputFormat, Model, MultiwordToken, OutputFormat, ProcessingError, Sentence, Sentences, Trainer

from harness.protocol import Example, Multiword, Span

_HELD_OUT = 10
"""One sentence in so many is kept back, to choose the tokeniser's epoch."""
_LEMMATISER = "templates=lemmatizer;guesser_suffix_rules=6;guesser_enrich_dictionary=4;guesser_prefixes_max=4"
"""UDPipe's published models have a second tagger just for lemmas. It is set up like this, and needs only UPOS."""
_NOT_SPACE = re.compile(r"\S+")


@dataclass
class _Tokenising:
    epochs: int = 20
    dimension: int = 24

    def _learn_tokens(self, sentences: list[Sentence], options: str = "") -> None:
        if self.epochs < 1 or self.dimension not in (16, 24, 64):
            raise ValueError("epochs must be at least 1, and dimension 16, 24 or 64")
        held_out = sentences[_HELD_OUT - 1 :: _HELD_OUT]
        del sentences[_HELD_OUT - 1 :: _HELD_OUT]
        settings = f"epochs={self.epochs};dimension={self.dimension};initialization_range=0.1"
        self._token_model = _train(sentences, held_out, tokeniser=settings)  # the tokeniser does not keep it alive
        self._tokeniser = self._token_model.newTokenizer(f"normalized_spaces;{options}".rstrip(";"))

    def _split(self, text: str) -> Iterator[Sentence]:
        return _read(self._tokeniser, text)


class Splitter(_Tokenising):
    """UDPipe's tokeniser as a sentence splitter. It learns for `epochs`, with a network of size `dimension`."""

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Train on the sentences of `examples`. They mark no tokens, so what stands between spaces is one."""
        self._learn_tokens(
            [
                _tokenised(example.input, [each.span() for each in _NOT_SPACE.finditer(example.input, *span)])
                for example in examples
                for span in example.target
            ]
        )

    def predict(self, paragraphs: Sequence[str]) -> list[list[str]]:
        """The sentences of each paragraph, as strings."""
        return [[sentence.getText() for sentence in self._split(paragraph)] for paragraph in paragraphs]


class Tokenizer(_Tokenising):
    """UDPipe's tokeniser, told that each input is one sentence. The options are those of `Splitter`."""

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Train on the tokens of `examples`, and on the words of their multiword tokens."""
        sentences = [_tokenised(each.input, getattr(each.target, "tokens", each.target)) for each in examples]
        self._learn_tokens(sentences, "presegmented")

    def predict(self, sentences: Sequence[str]) -> list[list[str | Multiword]]:
        """The tokens of each sentence, as strings. One that it expands is a `Multiword`."""
        return [[token for each in self._split(text) for token in _surface(each)] for text in sentences]


@dataclass
class Lemmatizer:
    """UDPipe's tagger as a lemmatiser, trained for `iterations`. It cannot be told the tags of its input."""

    iterations: int = 5

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Train on the lemmas of `examples`, and on their tags.

        UDPipe chooses a lemma by choosing a tag. So a word with none is tagged with the change that gives its lemma.
        """
        sentences = []
        for example in examples:
            sentences.append(Sentence())
            for form, lemma in zip(example.input, example.target, strict=True):
                word = sentences[-1].addWord(str(form))
                word.lemma = lemma or str(form)
                word.upostag = getattr(form, "tag", "").strip("_") or _change(form, word.lemma)
        self._model = _train_lemmatiser(sentences, self.iterations)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return list(map(self._lemmas, sentences))

    def _lemmas(self, words: Sequence[str]) -> list[str]:
        sentence = Sentence()
        for word in words:
            sentence.addWord(word)
        self._model.tag(sentence, Model.DEFAULT)
        return [word.lemma for word in _items(sentence.words)[1:]]


@dataclass
class Annotator(_Tokenising):
    """UDPipe from raw text, without its parser. The options are those of `Splitter` and `Lemmatizer`."""

    iterations: int = 5

    def fit(self, examples: Sequence[Example[str, str]]) -> None:
        """Train on the CoNLL-U of `examples`: sentences, tokens, the words of multiword tokens, tags and lemmas."""
        sentences = list(_read(InputFormat.newConlluInputFormat(), "".join(example.target for example in examples)))
        for sentence in sentences:
            _mark_spaces(sentence)
            for word in _items(sentence.words)[1:]:
                word.lemma = word.form if word.lemma == "_" else word.lemma
                word.upostag = word.upostag or _change(word.form, word.lemma)
        self._lemma_model = _train_lemmatiser(sentences, self.iterations)
        self._learn_tokens(sentences)

    def predict(self, texts: Sequence[str]) -> list[str]:
        """The CoNLL-U for each of `texts`."""
        writer = OutputFormat.newConlluOutputFormat()
        return ["".join(writer.writeSentence(self._tagged(each)) for each in self._split(text)) for text in texts]

    def _tagged(self, sentence: Sentence) -> Sentence:
        self._lemma_model.tag(sentence, Model.DEFAULT)
        return sentence


def _read(reader: InputFormat, text: str) -> Iterator[Sentence]:
    reader.setText(text)
    error = ProcessingError()
    while reader.nextSentence(sentence := Sentence(), error):
        yield sentence
    if error.occurred():
        raise ValueError(error.message)


def _items(vector: Sequence[Any]) -> list[Any]:
    """The items of one of UDPipe's vectors themselves. Slicing it or looping over it would give copies."""
    return [vector[index] for index in range(len(vector))]


def _tokenised(text: str, tokens: Iterable[Any]) -> Sentence:
    """The sentence whose `tokens` are spans of `text`, any of which may be in a `Multiword`."""
    sentence = Sentence()
    for token in tokens:
        start, end = getattr(token, "token", token)
        is_spaced = not text[end : end + 1].strip()
        if isinstance(token, Multiword):
            numbers = [sentence.addWord(word).id for word in token.words]
            multiword = MultiwordToken(numbers[0], numbers[-1], text[start:end])
            multiword.setSpaceAfter(is_spaced)
            sentence.multiwordTokens.append(multiword)
        else:
            sentence.addWord(text[start:end]).setSpaceAfter(is_spaced)
    return sentence


def _surface(sentence: Sentence) -> list[str | Multiword]:
    forms = [word.form for word in _items(sentence.words)]
    tokens: list[str | Multiword] = [*forms]
    for each in reversed(_items(sentence.multiwordTokens)):
        words = slice(each.idFirst, each.idLast + 1)
        tokens[words] = [Multiword(each.form, tuple(forms[words]))]
    return tokens[1:]  # the first is the root of the tree


def _mark_spaces(sentence: Sentence) -> None:
    """UDPipe learns spacing from `SpaceAfter`, but within a sentence only `# text` is sure to have it."""
    spaced = set(accumulate(map(len, sentence.getText().split())))
    multiwords = {token.idFirst: token for token in _items(sentence.multiwordTokens)}
    number, position = 1, 0
    while number < len(sentence.words):
        token = multiwords.get(number, sentence.words[number])
        number = getattr(token, "idLast", number) + 1
        position += len("".join(token.form.split()))
        if number < len(sentence.words):
            token.setSpaceAfter(position in spaced)


def _change(form: str, lemma: str) -> str:
    """How many letters to drop from the end of `form`, and which to add, ignoring case.

    >>> _change("Flies", "fly")
    '3y'
    """
    form, lemma = form.lower(), lemma.lower()
    same = len(os.path.commonprefix([form, lemma]))
    return f"{len(form) - same}{lemma[same:]}" if same else "other"


def _train_lemmatiser(sentences: list[Sentence], iterations: int) -> Model:
    if iterations < 1:
        raise ValueError("iterations must be at least 1")
    return _train(sentences, [], tagger=f"iterations={iterations};{_LEMMATISER}")


def _train(learned: list[Sentence], held_out: list[Sentence], tokeniser: str = "none", tagger: str = "none") -> Model:
    error = ProcessingError()
    model = Trainer.train(
        "morphodita_parsito", Sentences(learned), Sentences(held_out), tokeniser, tagger, "none", error
    )
    if error.occurred():
        raise ValueError(error.message)
    with TemporaryDirectory() as folder:  # it loads only from a file
        path = Path(folder, "model")
        path.write_bytes(model)
        return Model.load(str(path))
