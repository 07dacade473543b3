"""Constituency parsing: the words of a sentence to a tree."""

import math
from collections.abc import Iterator, Sequence
from numbers import Real
from typing import NamedTuple

from harness.errors import BadOutput, InputError, brief
from harness.formats.files import TextFile
from harness.formats.trees import parse_tree, read_trees
from harness.metrics.brackets import compare_trees, scored_words, tagged_words
from harness.metrics.metric import Metric, f_measures, percentage
from harness.mistakes.marking import NO_OUTPUT, Atom, Mistake
from harness.mistakes.trees import tree_atoms, tree_mistakes
from harness.protocol import Parse, Tree
from harness.task import Case, Piece, Task

Words = tuple[str, ...]

SHORT = 40


class Parsed(NamedTuple):
    """A tree in brackets, or None where the parser found none."""

    tree: str | None
    log_probability: float | None = None


class ParseCounts(NamedTuple):
    matched: int
    gold: int
    predicted: int
    crossing: int
    words: int
    right_tags: int
    sentences: int
    parsed: int
    exact: int
    short_sentences: int
    short_matched: int
    short_brackets: int
    with_probability: int
    log_probability: float


_F1, _PRECISION, _RECALL = f_measures("labelled brackets")


class Parsing(Task[Words, str, Parsed]):
    name = "parse"
    stage = 130
    summary = "the words of a sentence to a tree"
    formats = ("trees",)
    unit = "sentences"
    counts = ParseCounts
    metrics = (
        _F1,
        Metric(
            "f1_40",
            f"F1 on sentences of at most {SHORT} words",
            lambda sums: 200 * sums.short_matched / sums.short_brackets,
            covers="short_sentences",
        ),
        _PRECISION,
        _RECALL,
        percentage("coverage", "sentences that got a tree", "parsed", "sentences"),
        percentage("exact_match", "sentences with every bracket right", "exact", "sentences"),
        Metric(
            "crossing",
            "brackets that cross a gold one, for each sentence that got a tree",
            lambda sums: sums.crossing / sums.parsed,
            better="lower",
            covers="parsed",
        ),
        percentage("tagging", "words with the right tag, punctuation aside", "right_tags", "words"),
        Metric(
            "log_probability",
            "mean natural log probability of the trees; comparable only under one grammar",
            lambda sums: sums.log_probability / sums.with_probability,
            better="neither",
            decimals=4,
            covers="with_probability",
        ),
    )
    warm_up = (("It", "is", "warm", "."),)
    input_type = Words
    gold_type = str
    output_type = Parsed

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[Words, str]]:
        for file in files:
            for index, (line, tree) in enumerate(read_trees(file)):
                if not (words := _words(tree)):
                    raise file.error(line, "this tree has only empty elements, so there is nothing to parse.")
                yield Case(words, str(tree), file.name, line, starts_document=index == 0)

    def target(self, gold: str) -> Tree:
        return parse_tree(gold)

    def size(self, case: Case[Words, str]) -> int:
        return 1

    def check(self, input: Words, output: object) -> Parsed:
        if output is None:
            return Parsed(None)
        given, log_probability = (output.tree, output.log_probability) if isinstance(output, Parse) else (output, None)
        try:  # by way of its brackets, so that a string or an NLTK tree will do
            tree = parse_tree(str(given), "output")
        except InputError as error:
            raise BadOutput(f"{brief(given)} is not a tree ({error})") from None
        if _words(tree) != input:
            raise BadOutput(f"the tree's words are {brief(' '.join(_words(tree)))}, which is not the input")
        if log_probability is None:
            return Parsed(str(tree))
        if not isinstance(log_probability, Real) or not math.isfinite(log_probability):
            raise BadOutput(f"the log probability {brief(log_probability)} is not a finite number")
        return Parsed(str(tree), float(log_probability))

    def count(self, case: Case[Words, str], output: Parsed | None) -> ParseCounts:
        tree, log_probability = output or Parsed(None)
        found = compare_trees(parse_tree(case.gold), parse_tree(tree) if tree else None)
        short = int(len(case.input) <= SHORT)
        return ParseCounts(
            *found,
            sentences=1,
            parsed=int(tree is not None),
            exact=int(tree is not None and found.matched == found.gold == found.predicted),
            short_sentences=short,
            short_matched=short * found.matched,
            short_brackets=short * (found.gold + found.predicted),
            with_probability=int(log_probability is not None),
            log_probability=log_probability or 0.0,
        )

    def ideal(self, case: Case[Words, str]) -> Parsed:
        return Parsed(case.gold)

    def mistakes(self, case: Case[Words, str], output: Parsed) -> list[Mistake]:
        if output.tree is None:
            return [Mistake(NO_OUTPUT)]
        return tree_mistakes(parse_tree(case.gold), parse_tree(output.tree))

    def atoms(self, case: Case[Words, str], output: Parsed) -> list[Atom]:
        if output.tree is None:
            return [Atom("(no tree)")]
        return tree_atoms(parse_tree(output.tree), scored_words(parse_tree(case.gold)))

    def band(self, case: Case[Words, str]) -> str:
        shortest = (len(case.input) - 1) // 10 * 10 + 1
        return f"{shortest}–{shortest + 9} words" if shortest <= SHORT else f"{SHORT + 1}+ words"

    def from_line(self, line: str) -> str | None:
        """Parsers write a blank line or empty brackets where they find no tree."""
        return line if line.strip("() \t") else None

    def from_text(self, text: str) -> Words:
        """The text is already tokenised. Brackets are spelled as the treebank spells them."""
        return tuple(text.replace("(", "-LRB-").replace(")", "-RRB-").split())

    def pieces(self, text: str, output: Parsed) -> list[Piece]:
        return [Piece(output.tree, 0, len(text))] if output.tree else []

    def read_outputs(
        self, inputs: Sequence[Words], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[Parsed | BadOutput] | None:
        """Indented trees."""
        if one_line_each:
            return None
        trees = [tree for _, tree in read_trees(file)]
        if len(trees) != len(inputs):
            raise InputError(f"{file.name}: has {len(trees):,} trees for {len(inputs):,} sentences.")
        return list(map(self.attempt, inputs, trees))


def _words(tree: Tree) -> Words:
    return tuple(word for word, _ in tagged_words(tree))


TASK = Parsing()
