"""NLTK's word tokenisers, none of which needs downloaded data. They return strings, which the harness aligns."""

from collections.abc import Sequence

from nltk.tokenize import NLTKWordTokenizer, ToktokTokenizer, TreebankWordTokenizer, TweetTokenizer
from nltk.tokenize.api import TokenizerI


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
