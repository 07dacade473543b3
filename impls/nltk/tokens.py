"""NLTK's word tokenisers, none of which needs downloaded data. They return strings, which the harness aligns."""

from collections.abc import Sequence
from dataclasses import dataclass

from nltk.tokenize import (
    MWETokenizer,
    NLTKWordTokenizer,
    RegexpTokenizer,
    ToktokTokenizer,
    TreebankWordTokenizer,
    TweetTokenizer,
)
from nltk.tokenize.api import TokenizerI

from harness.protocol import Lexicon
from impls.reference.tokens.toolkit import EXPRESSIONS


class _Tokeniser:
    _tokeniser: TokenizerI

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        return [self._tokeniser.tokenize(sentence) for sentence in sentences]


class Word(_Tokeniser):
    """What `nltk.word_tokenize` applies to each sentence."""

    _tokeniser = NLTKWordTokenizer()


class Treebank(_Tokeniser):
    _tokeniser = TreebankWordTokenizer()


class Toktok(_Tokeniser):
    _tokeniser = ToktokTokenizer()


class Tweet(_Tokeniser):
    _tokeniser = TweetTokenizer()


class Regexp(_Tokeniser):
    """The pattern that NLTK's documentation gives: words, prices, and whatever else is left between spaces."""

    _tokeniser = RegexpTokenizer(r"\w+|\$[\d\.]+|\S+")


@dataclass
class Multiword:
    """Joins the expressions that `ref/clean` does, or those of `lexicon`, among the tokens of `nltk/word`."""

    lexicon: Lexicon | None = None

    def __post_init__(self) -> None:
        self._words = NLTKWordTokenizer()
        expressions = EXPRESSIONS if self.lexicon is None else self.lexicon
        # It matches case, so it is given each expression as written and with capitals.
        forms = {form for expression in expressions for form in (expression, expression.title())}
        self._joiner = MWETokenizer([tuple(form.split()) for form in sorted(forms)], separator=" ")

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        return [self._joiner.tokenize(self._words.tokenize(sentence)) for sentence in sentences]
