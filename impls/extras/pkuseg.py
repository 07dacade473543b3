"""pkuseg's conditional random field, trained on the train split."""

import contextlib
import io
import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy_pkuseg

from harness.protocol import Example, Span


@dataclass
class Segmenter:
    """pkuseg, trained for `iterations` in an order that `seed` decides.

    With `dictionary`, neighbouring words are then joined where they spell a word of its own Chinese dictionary.
    """

    iterations: int = 20
    dictionary: bool = False
    seed: int = 0

    def fit(self, examples: Sequence[Example[str, list[Span]]]) -> None:
        """Train on the words of `examples`."""
        lines = [" ".join(span.of(example.input) for span in example.target) + "\n" for example in examples]
        random.seed(self.seed)  # pkuseg shuffles with the shared generator
        with TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
            learned, scored = Path(folder, "train.txt"), Path(folder, "scored.txt")
            learned.write_text("".join(lines), encoding="utf-8")
            scored.write_text(lines[0], encoding="utf-8")  # it insists on a file to score, but only prints the score
            spacy_pkuseg.train(str(learned), str(scored), folder, train_iter=self.iterations)
            self._segmenter = spacy_pkuseg.pkuseg(folder, user_dict="default" if self.dictionary else None)

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The words of each sentence, as strings."""
        return [self._segmenter.cut(sentence) for sentence in sentences]
