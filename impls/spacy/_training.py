"""Training one component of a blank spaCy pipeline, with the settings that `spacy train` has by default."""

import random
from collections.abc import Sequence
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.training.batchers import minibatch_by_words
from thinc.api import compounding, fix_random_seed

_HELD_OUT = 10
"""One example in so many is kept back, to choose the epoch."""
_DROPOUT = 0.1
_FEWEST_IDLE_STEPS = 400
"""On a small corpus an epoch is a few steps, and the score can stand still for many epochs before it first rises."""


def train(
    nlp: Language, component: str, examples: Sequence[Example], *, score: str, epochs: int, patience: int, seed: int
) -> None:
    """Train `component`, the only pipe of `nlp`, on `examples`, and leave it with the weights of its best epoch.

    Epochs are judged by `score`, a key of `Language.evaluate` such as "sents_f", on a tenth of the examples. Training
    stops after `epochs`, or when `patience` epochs in a row have not raised the score. `seed` decides all that is
    random. With fewer than ten examples, all of them are learned from and judged on.
    """
    fix_random_seed(seed)
    shuffler = random.Random(seed)
    learned = shuffler.sample(list(examples), len(examples))
    held_out = [learned.pop() for _ in range(len(learned) // _HELD_OUT)] or list(learned)
    optimiser = nlp.initialize(lambda: learned)
    pipe: Any = nlp.get_pipe(component)
    sizes: Any = compounding(100, 1000, 1.001)
    best, weights, idle_epochs, idle_steps = -1.0, pipe.to_bytes(exclude=["vocab"]), 0, 0
    for _ in range(epochs):
        shuffler.shuffle(learned)
        for batch in minibatch_by_words(learned, sizes):
            nlp.update(batch, drop=_DROPOUT, sgd=optimiser)
            idle_steps += 1
        idle_epochs += 1
        if (found := nlp.evaluate(held_out)[score] or 0.0) > best:
            best, weights, idle_epochs, idle_steps = found, pipe.to_bytes(exclude=["vocab"]), 0, 0
        elif idle_epochs >= patience and idle_steps >= _FEWEST_IDLE_STEPS:
            break
    pipe.from_bytes(weights, exclude=["vocab"])
