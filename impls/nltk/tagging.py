"""NLTK's WordNet lemmatiser after NLTK's own tagger. WordNet needs to be told the class of each word."""

import logging
import random
from collections.abc import Sequence
from dataclasses import dataclass

from nltk.tag import PerceptronTagger

from harness.protocol import Example, Tagged, Unavailable
from impls.nltk._data import needing
from impls.nltk.lemmas import WordNet

_NAME = "PROPN"
_CLASSES = ("NOUN", "VERB", "ADJ", "ADV", _NAME)
"""WordNet's four classes, and one for a word that stays as it is."""
_BY_PENN_PREFIX = {"NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV"}


@dataclass
class Pretrained:
    """The tagger of `nltk.pos_tag`, and then WordNet. If the tagger's data is missing and `optional`, WordNet alone."""

    optional: bool = False

    def __post_init__(self) -> None:
        self._wordnet, self._tagger = WordNet(), None
        try:
            with needing("averaged_perceptron_tagger_eng"):
                self._tagger = PerceptronTagger()
        except Unavailable as error:
            if not self.optional:
                raise
            logging.getLogger("nlpbench").warning("Lemmas are found without a tagger. %s", error)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        if self._tagger:
            sentences = [[_from_penn(*pair) for pair in self._tagger.tag(list(words))] for words in sentences]
        return self._wordnet.predict(sentences)


@dataclass
class Learned:
    """`PerceptronTagger`, trained for `iterations` in an order that `seed` decides, and then WordNet."""

    iterations: int = 5
    seed: int = 0

    def __post_init__(self) -> None:
        self._wordnet, self._tagger = WordNet(), PerceptronTagger(load=False)

    def fit(self, examples: Sequence[Example[Sequence[str], Sequence[str | None]]]) -> None:
        """Train on `examples`, which need no tags: a word's tag is the class under which WordNet gives its lemma."""
        random.seed(self.seed)  # NLTK shuffles with the shared generator
        tagged = [list(map(self._labelled, example.input, example.target)) for example in examples]
        self._tagger.train(tagged, nr_iter=self.iterations)

    def _labelled(self, word: str, lemma: str | None) -> tuple[str, str]:
        [found] = self._wordnet.predict([[Tagged(word, kind) for kind in _CLASSES]])
        return str(word), _CLASSES[found.index(lemma)] if lemma in found else _NAME

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """The lemma of each word of each sentence."""
        return self._wordnet.predict([[Tagged(*pair) for pair in self._tagger.tag(list(words))] for words in sentences])


def _from_penn(word: str, tag: str) -> Tagged:
    """A name and *I* keep their capitals. A word of a class that WordNet lacks is only put in lower case."""
    if tag.startswith("NNP") or word == "I":
        return Tagged(word, _NAME)
    return Tagged(word.lower(), _BY_PENN_PREFIX.get(tag[:2], "X"))
