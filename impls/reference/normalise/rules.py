"""Normalisation by a chain of steps."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.protocol import Replacements
from impls.reference.normalise.steps import STEPS, replacing

__all__ = ["Rules"]


@dataclass
class Rules:
    """An English normaliser that applies a chain of steps, and needs no training.

    `steps` is names from `STEPS` joined by `+`, or `none`. `lexicon` maps words or expressions to their standard forms,
    and overrides the steps wherever it matches.

    >>> Rules("informal+clitics+case+punctuation").normalise(["Im", "Goin", "goin", "!"])
    ['i am', 'goin', 'going', '']
    """

    steps: str = "stretched+informal+abbreviations+american"
    lexicon: Replacements | None = None

    def __post_init__(self) -> None:
        names = [name for name in self.steps.split("+") if name not in ("", "none")]
        if unknown := [name for name in names if name not in STEPS]:
            raise ValueError(f"There is no step {unknown[0]!r}. Choose from {', '.join(STEPS)}")
        self._steps = [STEPS[name] for name in names]
        self._own = replacing(self.lexicon) if self.lexicon else None

    def normalise(self, words: Sequence[str]) -> list[str]:
        """Return a form for each of a sentence's `words`. It may be several words, or empty for a word removed."""
        forms = list(words)
        for step in self._steps:
            forms = step(forms)
        if self._own:
            return [
                form if own is word else own for word, form, own in zip(words, forms, self._own(words), strict=True)
            ]
        return forms

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return the standard form of each word of each sentence."""
        return list(map(self.normalise, sentences))
