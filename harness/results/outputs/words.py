"""Outputs that have one answer for each word."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from harness.protocol import END
from harness.results.outputs.view import Difference, Overlap, View
from harness.tasks._word_by_word import caseless, offsets, word_atoms
from harness.tasks.mistakes.marking import Atom, mark


class WordByWord(View):
    """Two implementations agree on a word if they give it exactly the same answer."""

    counted = "words_changed", "words that it changes, other than in case"

    @abstractmethod
    def answers(self, input: Any, output: Any) -> tuple[Sequence[str], Sequence[Any]]:
        """The words of `input`, and the answer for each in `output`."""

    def label(self, word: str, answer: Any) -> str:
        """How `word` is shown with its `answer`."""
        return word if answer == word else f"{word}→{'␣'.join(answer.split(' '))}"

    def kind(self, word: str, a: Any, b: Any) -> str | None:
        """How the answers `a` and `b` for `word` differ; None if they agree."""
        if a == b:
            return None
        if caseless(a) == caseless(b):
            return "case only"
        return "changed by only one" if caseless(word) in (caseless(a), caseless(b)) else "changed differently"

    def atoms(self, input: Any, output: Any) -> list[Atom]:
        """The words of `input`, each with its answer in `output`."""
        words, answers = self.answers(input, output)
        shown = list(map(self.label, words, answers))
        return word_atoms(words, shown, shown)

    def count(self, input: Any, output: Any) -> int:
        """How many words of `input` the `output` changes."""
        pairs = zip(*self.answers(input, output), strict=True)
        return sum(word != answer and caseless(word) != caseless(answer) for word, answer in pairs)

    def overlap(self, input: Any, a: Any, b: Any) -> Overlap:
        """The words on which `a` and `b` agree, and twice all the words."""
        words = len(self.answers(input, a)[0])
        return Overlap(words - len(self.differences(input, a, b)), 2 * words)

    def differences(self, input: Any, a: Any, b: Any) -> list[Difference]:
        """One for each word of `input` that `a` and `b` answer differently."""
        (words, of_a), (_, of_b) = self.answers(input, a), self.answers(input, b)
        kinds = map(self.kind, words, of_a, of_b)
        return [Difference(kind, *span) for kind, span in zip(kinds, offsets(words), strict=True) if kind]


class Stems(WordByWord):
    """A word's stem."""

    inputs, parts = "distinct words", "words that get the same stem from both"

    def answers(self, input: str, output: str) -> tuple[Sequence[str], Sequence[str]]:
        """The word `input` and its stem `output`."""
        return [input], [output]

    def kind(self, word: str, a: str, b: str) -> str | None:
        """Whether only one changes `word`, one removes more of it, or the stems `a` and `b` end differently."""
        kind = super().kind(word, a, b)
        if kind != "changed differently":
            return kind
        return "one removes more" if a.startswith(b) or b.startswith(a) else "another ending"


class Lemmas(WordByWord):
    """The lemmas of a line's words."""

    parts = "words that get the same lemma from both"

    def answers(self, input: Any, output: list[str]) -> tuple[Sequence[str], Sequence[str]]:
        """The words of `input` and their lemmas `output`."""
        return input.forms, output


class StandardForms(WordByWord):
    """The standard forms of a line's words."""

    parts = "words that get the same form from both"

    def answers(self, input: Sequence[str], output: list[str]) -> tuple[Sequence[str], Sequence[str]]:
        """The words `input` and their forms `output`."""
        return input, output


class Spellings(WordByWord):
    """A word's first suggestion."""

    inputs, parts = "words", "words that get the same first suggestion from both"

    def answers(self, input: Any, output: list[str]) -> tuple[Sequence[str], Sequence[str]]:
        """The word of `input` and the first suggestion in `output`."""
        return [input.word], output[:1]

    def atoms(self, input: Any, output: list[str]) -> list[Atom]:
        """The word of `input` with its suggestion, between its neighbours."""
        return [*map(Atom, input.before), *super().atoms(input, output), *map(Atom, input.after)]


class StopWords(WordByWord):
    """Whether each word of a line is dropped."""

    parts = "words that both keep or both drop"
    counted = "words_dropped", "words that it drops"

    def answers(self, input: Sequence[str], output: list[bool]) -> tuple[Sequence[str], Sequence[bool]]:
        """The words `input`, and whether `output` drops each."""
        return input, output

    def label(self, word: str, answer: bool) -> str:
        """`word`, in brackets if it is dropped."""
        return f"({word})" if answer else word

    def kind(self, word: str, a: bool, b: bool) -> str | None:
        """What sort of `word` only one of `a` and `b` drops."""
        if a == b:
            return None
        if not any(map(str.isalpha, word)):
            return "number or punctuation"
        return "contraction" if "'" in word or "’" in word else "word"

    def count(self, input: Sequence[str], output: list[bool]) -> int:
        """How many words `output` drops."""
        return sum(output)


class Probabilities(WordByWord):
    """The log probability of each word of a line, and of its end. None stands for a probability of 0."""

    parts = "words and line ends whose two probabilities are within a factor of 2"
    counted = "zero_probabilities", "words and line ends that it gives probability 0"

    def answers(self, input: Sequence[str], output: list[float | None]) -> tuple[Sequence[str], Sequence[Any]]:
        """The words `input` and the end, with their log probabilities `output`."""
        return [*input, END], output

    def label(self, word: str, answer: float | None) -> str:
        """`word` with its log probability. Few decimals are kept, since the last ones differ between machines."""
        return f"{word}:{-math.inf if answer is None else answer:.2f}"

    def kind(self, word: str, a: float | None, b: float | None) -> str | None:
        """How far apart the log probabilities `a` and `b` are, if by more than a factor of 2."""
        if a is None or b is None:
            return None if a is b else "probability 0 in only one"
        if abs(a - b) <= math.log(2):
            return None
        return "2 to 10 times as probable" if abs(a - b) <= math.log(10) else "over 10 times as probable"

    def count(self, input: Sequence[str], output: list[float | None]) -> int:
        """How many probabilities of `output` are 0."""
        return output.count(None)

    def show(self, input: Any, output: Any, others: Sequence[Any], focus: Difference) -> str:
        """The words near `focus` with their log probabilities in `output`, marked where one of `others` is far off."""
        far = {each.start for other in others for each in self.differences(input, output, other)}
        atoms = self.atoms(input, output)
        return mark(atoms, [[atom for atom in atoms if atom.start not in far]], focus)
