"""KenLM: n-gram models in C++. Its Python package only scores. Its program `lmplz`, built apart, learns."""

import math
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import kenlm

from harness.protocol import UNK, Example, Unavailable
from impls.reference.lm.interpolated import ModifiedKneserNey

_LN_10 = math.log(10)
_ORDERS = range(2, 7)  # those that the package is compiled for
_SORTING_MEMORY = "256M"  # by default lmplz takes most of the machine's; what does not fit goes to disk


@dataclass
class _Model:
    order: int = 3

    def __post_init__(self) -> None:
        if self.order not in _ORDERS:
            raise ValueError(f"order must be from {_ORDERS[0]} to {_ORDERS[-1]}")
        self._vocabulary: Sequence[str] = ()
        self._names: dict[str, str] = {}

    def set_vocabulary(self, words: Sequence[str]) -> None:
        """Take the `words` to predict. KenLM cuts text at white space, so a word that has any gets another name."""
        self._vocabulary = words
        self._names = {word: self._name(word, number) for number, word in enumerate(words) if word.split() != [word]}

    def fit(self, examples: Sequence[Example[Sequence[str], None]]) -> None:
        """Estimate a model from the sentences of `examples`, and load it."""
        with TemporaryDirectory() as folder:
            path = Path(folder, "model.arpa")
            self._write_arpa([example.input for example in examples], path)
            self._load(path)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[float]]:
        """The natural log probability of each word of each sentence, and of its end."""
        scores = self._model.full_scores
        return [[score * _LN_10 for score, _, _ in scores(" ".join(self._renamed(words)))] for words in sentences]

    def _name(self, word: str, number: int) -> str:
        """What KenLM calls `word`, which is at `number` in the vocabulary."""
        return f"\ue000{number}"  # a private-use character, to differ from the other words

    def _renamed(self, words: Sequence[str]) -> Sequence[str]:
        return list(map(self._names.get, words, words)) if self._names else words

    def _write_arpa(self, sentences: Sequence[Sequence[str]], path: Path) -> None:
        raise NotImplementedError

    def _load(self, path: Path) -> None:
        config = kenlm.Config()
        config.show_progress, config.arpa_complain = False, kenlm.ARPALoadComplain.NONE
        self._model = kenlm.Model(str(path), config)


@dataclass
class KenLM(_Model):
    """KenLM's modified Kneser-Ney model over n-grams of up to `order` words, which `lmplz` estimates.

    Given `arpa`, a model's file, it scores with that and learns nothing. The file must be over the task's vocabulary,
    with an underscore for a space in a word.
    """

    arpa: Path | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.learns = self.arpa is None
        if self.arpa:
            try:
                self._load(self.arpa)
            except OSError as error:
                cause = str(error.__cause__ or error).splitlines()[-1]  # the first line names a place in its C++ source
                raise ValueError(f"{self.arpa}: KenLM cannot read it as a model: {cause}") from None
        elif not shutil.which("lmplz"):
            raise Unavailable(
                "KenLM learns with its program lmplz, which is not on the PATH. Build it with CMake from "
                "https://github.com/kpu/kenlm, or give a model: kenlm/lmplz:arpa=FILE"
            )

    def _name(self, word: str, number: int) -> str:
        return "_".join(word.split()) if self.arpa else super()._name(word, number)

    def _write_arpa(self, sentences: Sequence[Sequence[str]], path: Path) -> None:
        self._names[UNK] = self._name(UNK, -1)  # lmplz refuses <unk> in a text, so it learns it as an ordinary word
        text = "".join(" ".join(self._renamed(words)) + "\n" for words in sentences)
        command = ["lmplz", "--order", str(self.order), "--arpa", str(path), "--temp_prefix", str(path.parent)]
        command += ["--memory", _SORTING_MEMORY, "--vocab_pad", str(len(self._vocabulary))]
        command += ["--discount_fallback"]  # or it stops where there is too little text to estimate discounts
        done = subprocess.run(command, input=text.encode(), capture_output=True, check=False)
        if done.returncode:
            last_lines = done.stderr.decode(errors="replace").strip().splitlines()[-2:]
            raise RuntimeError(f"lmplz ended with code {done.returncode}: {' '.join(last_lines)}")


class ReferenceArpa(_Model):
    """KenLM scoring the ARPA file that `ref/modified-kneser-ney` writes, over n-grams of up to `order` words.

    It needs no `lmplz`. The scoring speed is KenLM's, but the perplexity and the time to learn are not.
    """

    def _write_arpa(self, sentences: Sequence[Sequence[str]], path: Path) -> None:
        model = ModifiedKneserNey(self.order)
        model.set_vocabulary(self._renamed(self._vocabulary))
        model.learn(list(map(self._renamed, sentences)))
        model.save_arpa(path)
