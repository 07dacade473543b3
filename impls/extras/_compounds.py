"""What gives other compound splitters the chances that `ref/frequency` has: its lexicon, and a tuned setting."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from random import Random

from harness.protocol import Example, Lexicon, Span, characters
from impls.reference.compounds._languages import LANGUAGES
from impls.reference.compounds._lexicons import general_lexicon

Compound = Example[str, Sequence[Span]]

_HELD_OUT = 5
"""One example in so many."""


@dataclass
class WithCommonWords:
    """The options of a splitter that learns from common words too.

    Args:
        lang: The language's code.
        lexicon: Words with their counts. By default, those that `ref/frequency` uses for `lang`, if it has any.
        common_words: How many of the lexicon's commonest words to take. Rarer ones are often compounds themselves.
    """

    lang: str = "en"
    lexicon: Lexicon | None = None
    common_words: int = 20_000

    def __post_init__(self) -> None:
        self._common = commonest_words(self.lexicon, self.lang, self.common_words)


def commonest_words(lexicon: Lexicon | None, lang: str, count: int) -> list[str]:
    """The `count` commonest words of three letters or more in `lexicon`, in lower case.

    With no `lexicon`, they are from the general one for `lang`, if there is one.
    """
    if count < 0:
        raise ValueError("common_words must be 0 or more")
    if lexicon is None:
        lexicon = general_lexicon(lang) if count and lang in LANGUAGES else {}
    ranked = sorted((-frequency, word) for word, frequency in lexicon.items() if len(word) >= 3)
    return list(dict.fromkeys(characters.lower(word, lang) for _, word in ranked if characters.is_letters(word)))[
        :count
    ]


def hold_out(examples: Sequence[Compound]) -> tuple[Sequence[Compound], Sequence[Compound]]:
    """Four fifths of `examples` to learn from, and the rest to judge by. Fewer than five all serve for both."""
    shuffled, size = Random(0).sample(examples, len(examples)), len(examples) // _HELD_OUT
    return shuffled[size:], shuffled[:size] or shuffled


def best_setting(
    settings: Iterable[float],
    split: Callable[[Sequence[str], float], Iterable[Sequence[Span]]],
    examples: Sequence[Compound],
) -> float:
    """The first of `settings` with which `split(words, setting)` has the best F1 on the boundaries of `examples`."""
    gold = _boundaries(example.target for example in examples)

    def f1(setting: float) -> float:
        found = _boundaries(split([example.input for example in examples], setting))
        return 2 * len(gold & found) / (len(gold) + len(found)) if gold or found else 1

    return max(settings, key=f1)


def _boundaries(words: Iterable[Sequence[Span]]) -> set[tuple[int, int]]:
    return {(number, span.start) for number, spans in enumerate(words) for span in spans[1:]}
