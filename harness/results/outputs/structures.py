"""Outputs with more structure: a page's main text, a tree, and the sentences, words and lemmas of a pipeline."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any

from harness import characters
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile
from harness.formats.trees import parse_tree
from harness.metrics.alignment import Analysis, PlacedWord, analyse
from harness.metrics.brackets import Bracket, brackets, category, tagged_words
from harness.results.outputs.view import Difference, Overlap, View, overlap_of
from harness.tasks.mistakes.marking import CLOSE, OPEN, Atom
from harness.tasks.mistakes.trees import tree_atoms

_RUN, _SHOWN_CHARACTERS, _SHOWN_PARAGRAPHS = 4, 60, 3


class MainText(View):
    """The text that is kept of a page."""

    inputs, parts = "pages", "their runs of four words that both keep"
    counted = "words_kept", "words that it keeps"

    def atoms(self, input: str, output: str) -> list[Atom]:
        """The paragraphs of `output`."""
        paragraphs = filter(None, (" ".join(line.split()) for line in output.split("\n")))
        return [Atom(paragraph, paragraph, tail=" ¶") for paragraph in paragraphs]

    def keys(self, input: str, output: str) -> Counter[Hashable]:
        """Each run of four words in `output`. A shorter text is one run."""
        words = _words(output)
        return Counter(words[start : start + _RUN] for start in range(max(len(words) - _RUN + 1, bool(words))))

    def count(self, input: str, output: str) -> int:
        """The number of words in `output`."""
        return len(_words(output))

    def differences(self, input: str, a: str, b: str) -> list[Difference]:
        """One for each paragraph that only one of `a` and `b` has or, failing that, one for any other change."""
        alone = [*self._only_in(a, b), *self._only_in(b, a)]
        kinds = [f"{'paragraph' if len(_words(each)) > 10 else 'short line'} kept by only one" for each in alone]
        return list(map(Difference, kinds or ["order or repeats"] * (_words(a) != _words(b))))

    def show(self, input: str, output: str, others: Sequence[str], focus: Difference) -> str:
        """How long `output` is, and the start of its paragraphs that one of `others` lacks."""
        alone = list(dict.fromkeys(each for other in others for each in self._only_in(output, other)))
        alone.sort(key=len, reverse=focus.kind.startswith("paragraph"))
        starts = (each[:_SHOWN_CHARACTERS] + "…" * (len(each) > _SHOWN_CHARACTERS) for each in alone)
        marked = [f"{OPEN}{start}{CLOSE}" for start in starts][:_SHOWN_PARAGRAPHS]
        return " ".join([f"({self.count(input, output):,} words)", *marked, *"…" * (len(alone) > len(marked))])

    def _only_in(self, output: str, other: str) -> list[str]:
        known = f" {' '.join(_words(other))} "
        paragraphs = ((atom.text, " ".join(characters.words(atom.text))) for atom in self.atoms("", output))
        return [text for text, words in paragraphs if words and f" {words} " not in known]


class Trees(View):
    """A line's tree. Punctuation is left out of its brackets, as in scoring."""

    parts = "their brackets that both have; labels count if both give them"
    counted = "brackets", "brackets in its trees"

    def atoms(self, input: Sequence[str], output: Any) -> list[Atom]:
        """The brackets and tagged words of `output`."""
        return tree_atoms(parse_tree(output.tree), _are_words(input)) if output.tree else [Atom("(no tree)")]

    def keys(self, input: Sequence[str], output: Any) -> Counter[Hashable]:
        """The brackets of `output`."""
        return Counter(_brackets(input, output, output.labelled).elements())

    def overlap(self, input: Sequence[str], a: Any, b: Any) -> Overlap:
        """The brackets of `a` and `b`."""
        return overlap_of(*(_brackets(input, each, a.labelled and b.labelled) for each in (a, b)))

    def differences(self, input: Sequence[str], a: Any, b: Any) -> list[Difference]:
        """One for each bracket that only one of `a` and `b` has, and for each word that they tag differently."""
        if not (a.tree and b.tree):
            return [Difference("no tree from one")] * (a.tree != b.tree)
        labelled = a.labelled and b.labelled
        of_a, of_b = (_brackets(input, each, labelled) for each in (a, b))
        found = [Difference(f"{each.label} bracket".strip()) for each in ((of_a - of_b) + (of_b - of_a)).elements()]
        tags = ([category(tag) for _, tag in tagged_words(parse_tree(each.tree))] for each in (a, b))
        retagged = sum(is_word and one != other for is_word, one, other in zip(_are_words(input), *tags, strict=True))
        return found + [Difference("tag")] * (retagged * labelled)

    def spelled(self, input: Sequence[str], output: Any) -> str:
        """The tree of `output`, in brackets."""
        return str(output.tree or "(no tree)")


class Analyses(View):
    """A paragraph's CoNLL-U, placed by its characters other than white space."""

    inputs, parts = "paragraphs", "their sentence ends and words, each with its lemma, that both have"
    counted = "words", "words that it finds"

    def atoms(self, input: str, output: str) -> list[Atom]:
        """The words and lemmas of `output`, with a bar after each sentence."""
        found = analysis_of(output)
        words = (Atom(_with_lemma(word), (word[2:4], _with_lemma(word)), *word[2:4]) for word in found.words)
        bars = (Atom("‖", span.end, span.end, span.end) for span in found.sentences)
        return sorted([*words, *bars], key=lambda atom: (atom.start, atom.end))

    def count(self, input: str, output: str) -> int:
        """The number of words in `output`."""
        return len(analysis_of(output).words)

    def differences(self, input: str, a: str, b: str) -> list[Difference]:
        """The sentence ends, the stretches of words and the lemmas in which `a` and `b` differ."""
        one, other = analysis_of(a), analysis_of(b)
        ends = {span.end for span in one.sentences} ^ {span.end for span in other.sentences}
        found = [Difference("sentence end", end, end) for end in sorted(ends)]
        of_a, of_b, edge = _by_token(one), _by_token(other), 0
        for start, end in sorted(of_a.keys() | of_b.keys()):
            left, right = of_a.get((start, end), []), of_b.get((start, end), [])
            if [word.form for word in left] != [word.form for word in right]:
                found += [Difference("words", start, end)] * (start >= edge)
                edge = max(edge, end)
            elif list(map(_with_lemma, left)) != list(map(_with_lemma, right)):
                found.append(Difference("lemma", start, end))
        return found


@lru_cache(64)
def analysis_of(conllu: str) -> Analysis:
    """The sentences, tokens and words of a pipeline's output `conllu`."""
    return analyse(read_conllu(TextFile("output", conllu)))


def _by_token(found: Analysis) -> dict[tuple[int, int], list[PlacedWord]]:
    tokens: dict[tuple[int, int], list[PlacedWord]] = {}
    for word in found.words:
        tokens.setdefault((word.start, word.end), []).append(word)
    return tokens


def _with_lemma(word: PlacedWord) -> str:
    return word.form if word.lemma in ("_", word.form) else f"{word.form}→{word.lemma}"


@lru_cache(64)
def _words(text: str) -> tuple[str, ...]:
    return tuple(characters.words(text))


def _are_words(tokens: Sequence[str]) -> list[bool]:
    """Two parsers may tag punctuation differently, so it is known by its characters."""
    return [any(map(str.isalnum, token)) for token in tokens]


def _brackets(words: Sequence[str], output: Any, labelled: bool) -> Counter[Bracket]:
    found = brackets(parse_tree(output.tree), _are_words(words)) if output.tree else Counter()
    return found if labelled else Counter(each._replace(label="") for each in found.elements())
