"""CharSplit (Tuggener, 2016), from the package compound-split: cuts by how often n-grams start and end words.

The library scores every way to cut a word in two. As in its own splitter of documents, the best cut is made if it
scores over a threshold, and the first part is then cut again.
"""

import runpy
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from unittest.mock import patch

from harness.protocol import Span, Unavailable
from impls.extras._compounds import Compound, WithCommonWords, best_setting, hold_out

_Scorer = Callable[[str], list[tuple[float, str, str]]]
"""From a word to its cuts, best first: the score, the first part and the last."""

_THRESHOLDS = [step / 10 for step in range(-10, 16)]


class _Splitter:
    _score: _Scorer
    _threshold: float

    def predict(self, words: Sequence[str]) -> list[list[Span]]:
        """The spans of the parts of each word."""
        return self._split(words, self._threshold)

    def facts(self) -> dict[str, float]:
        """The score that a cut must pass, as `threshold`."""
        return {"threshold": self._threshold}

    def _split(self, words: Sequence[str], threshold: float) -> list[list[Span]]:
        return [self._parts(word, threshold) for word in words]

    def _parts(self, word: str, threshold: float) -> list[Span]:
        ends = [len(word)]
        while ends[-1]:
            rest = word[: ends[-1]].rstrip("-")
            score, _, last = self._score(rest)[0]
            ends.append(max(0, len(rest) - len(last)) if score > threshold or "-" in rest else 0)
        return [Span(start, end) for start, end in pairwise(reversed(ends))]


@dataclass
class Pretrained(_Splitter):
    """CharSplit with the model that it ships for `lang`, German or Dutch.

    A cut must score over `threshold`. If that is None, the one that does best on the training words is taken.
    """

    lang: str = "de"
    threshold: float | None = None

    def __post_init__(self) -> None:
        if self.lang not in ("de", "nl"):
            raise Unavailable(f"CharSplit has no model for the language {self.lang!r}. Use charsplit/trained.")
        self._score = _scorer(import_module(f"compound_split.{self.lang}_ngram_probs"))
        self.learns = self.threshold is None
        self._threshold = self.threshold or 0

    def fit(self, examples: Sequence[Compound]) -> None:
        """Choose the threshold that finds the boundaries of `examples` best."""
        self._threshold = best_setting(_THRESHOLDS, self._split, examples)


class Trained(_Splitter, WithCommonWords):
    """CharSplit with n-grams that its own script counts in common words and in the parts of the training words.

    The options are those of `WithCommonWords`.
    """

    def fit(self, examples: Sequence[Compound]) -> None:
        """Learn from the words of `examples` and their parts, with the threshold that is best on held-out ones."""
        learned, held_out = hold_out(examples)
        self._score = _train(learned, self._common)
        self._threshold = best_setting(_THRESHOLDS, self._split, held_out)
        self._score = _train(examples, self._common)


def _train(examples: Sequence[Compound], common: Sequence[str]) -> _Scorer:
    """The library's script reads a list of words, and writes its tables as a Python file."""
    words = [span.of(each.input).strip("-") for each in examples for span in each.target]
    with TemporaryDirectory() as folder:
        Path(folder, "words").write_text("\n".join([*words, *common]), "utf-8")
        command = [sys.executable, "-X", "utf8", "-m", "compound_split.char_split_train", "words", "own"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return _scorer(SimpleNamespace(**runpy.run_path(str(Path(folder, "own_ngram_probs.py")))))


def _scorer(tables: object) -> _Scorer:
    """The library's scoring function, over `tables` with its `prefix`, `infix` and `suffix`.

    Its module takes no model as an argument, and imports the German and the Dutch one, which are large. So this loads a
    copy of the module that finds `tables` in their place.
    """
    spec = find_spec("compound_split.char_split")
    assert spec is not None
    assert spec.loader is not None
    module = module_from_spec(spec)
    with patch.dict(sys.modules, compound_split=SimpleNamespace(de_ngram_probs=tables, nl_ngram_probs=tables)):
        spec.loader.exec_module(module)
    scorer: _Scorer = module.split_compound
    return scorer
