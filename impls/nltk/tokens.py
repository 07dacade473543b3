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
        """The tokens of each sentence, as strings."""
        return [self._tokeniser.tokenize(sentence) for sentence in sentences]


class Word(_Tokeniser):
    """`NLTKWordTokenizer`, which `nltk.word_tokenize` applies to each sentence."""

    _tokeniser = NLTKWordTokenizer()


class Treebank(_Tokeniser):
    """`TreebankWordTokenizer`: regular expressions for the Penn Treebank's conventions."""

    _tokeniser = TreebankWordTokenizer()


class Toktok(_Tokeniser):
    """`ToktokTokenizer`: general rules for many languages, which split off a full stop only at the end."""

    _tokeniser = ToktokTokenizer()


class Tweet(_Tokeniser):
    """`TweetTokenizer`, which keeps emoticons, hashtags, user names and URLs whole."""

    _tokeniser = TweetTokenizer()


class Regexp(_Tokeniser):
    """`RegexpTokenizer` with the pattern in NLTK's documentation: words, prices, and any other run of non-spaces."""

    _tokeniser = RegexpTokenizer(r"\w+|\$[\d\.]+|\S+")


@dataclass
class Multiword:
    """`NLTKWordTokenizer`, and then `MWETokenizer` to join each multiword expression into one token.

    `lexicon` lists the expressions. By default they are those that `ref/clean` joins.
    """

    lexicon: Lexicon | None = None

    def __post_init__(self) -> None:
        self._words = NLTKWordTokenizer()
        expressions = EXPRESSIONS if self.lexicon is None else self.lexicon
        # It matches case, so it is given each expression as written and with capitals.
        forms = {form for expression in expressions for form in (expression, expression.title())}
        self._joiner = MWETokenizer([tuple(form.split()) for form in sorted(forms)], separator=" ")

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The tokens of each sentence, with spaces between the words of an expression."""
        return [self._joiner.tokenize(self._words.tokenize(sentence)) for sentence in sentences]
