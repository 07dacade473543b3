"""Constituency parsing: the words of a sentence to a tree."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from numbers import Real

from harness.errors import BadOutput, InputError, brief
from harness.formats.files import TextFile
from harness.formats.historical import only_words
from harness.formats.trees import parse_tree, read_trees
from harness.metrics.brackets import Agreement, compare_trees, scored_words, tagged_words
from harness.metrics.parses import LABELLED_COUNTS, METRICS, SHORT, ParseCounts, Parsed, count_parse
from harness.protocol import Parse, Tree
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.presenting import PresentsTargets
from harness.tasks.capabilities.scoring import CountsTogether
from harness.tasks.capabilities.showing import BreaksDown, DrawsTrees, ShowsMistakes
from harness.tasks.mistakes.marking import NO_OUTPUT, Atom, Exhibit, Mistake
from harness.tasks.mistakes.trees import drawing, f1_by_label, tree_atoms, tree_mistakes
from harness.tasks.task import Case, Counts, Task, checked

Words = tuple[str, ...]

_DRAWN_WORDS = 10


class Parsing(
    Task[Words, str, Parsed],
    PresentsTargets,
    CountsTogether,
    ShowsMistakes,
    BreaksDown,
    DrawsTrees,
    HasLineFormat,
    ReadsPredictions,
    AppliesToText,
):
    """Gives the words of a sentence a tree. Scored by labelled brackets."""

    name = "parse"
    stage = 130
    summary = "the words of a sentence to a tree"
    formats = ("trees",)
    corrections = ("The `ID` and `CODE` nodes and the empty elements of historical treebanks are no longer words.",)
    unit = "sentences"
    counts = ParseCounts
    metrics = METRICS
    warm_up = (("It", "is", "warm", "."),)

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[Words, str]]:
        """A case for each tree of `files`, whose `format` is always bracketed trees."""
        for file in files:
            for index, (line, tree) in enumerate(_sentences(file)):
                if not (words := _words(tree)):
                    raise file.error(line, "this tree has only empty elements, so there is nothing to parse.")
                yield Case(words, str(tree), file.name, line, starts_document=index == 0)

    def target(self, gold: str) -> Tree:
        """The brackets `gold` as a tree, which learners train on."""
        return parse_tree(gold)

    def size(self, case: Case[Words, str]) -> int:
        """1, since `case` is one sentence."""
        return 1

    def check(self, input: Words, output: object) -> Parsed:
        """`output`, which must be None, or a tree or a `Parse` over the words `input`."""
        if output is None:
            return Parsed(None)
        parse = output if isinstance(output, Parse) else Parse(output)  # type: ignore[arg-type]
        tree, *alternatives = (_valid_tree(each, input) for each in (parse.tree, *parse.alternatives))
        score = parse.log_probability
        if score is not None and not (isinstance(score, Real) and math.isfinite(score)):
            raise BadOutput(f"the log probability {brief(score)} is not a finite number")
        score, items = None if score is None else float(score), None if parse.items is None else int(parse.items)
        return Parsed(tree, score, tuple(alternatives), items, bool(parse.fell_back), bool(parse.labelled))

    def count(self, case: Case[Words, str], output: Parsed | None) -> ParseCounts:
        """The brackets and tags of `output` that agree with the gold tree of `case`."""
        return count_parse(case.gold, len(case.input), output)

    def count_all(self, cases: Sequence[Case[Words, str]], outputs: Sequence[Parsed | None]) -> list[Counts]:
        """The counts of each of `cases`. If no output has labels, or none an n-best list, those metrics are empty."""
        rows = list(map(self.count, cases, outputs))
        undefined = [] if _is_labelled(outputs) else list(LABELLED_COUNTS)
        if not any(row.with_alternatives for row in rows):
            undefined += ["oracle_matched", "oracle_brackets"]
        return [row._replace(**dict.fromkeys(undefined, 0)) for row in rows]

    def breakdowns(
        self, cases: Sequence[Case[Words, str]], outputs: Sequence[Parsed | None]
    ) -> dict[str, dict[str, float]]:
        """The F1 of `outputs` on `cases`, by label and by the sentence's length."""
        if not _is_labelled(outputs):
            return {}
        trees = [parse_tree(output.tree) if output and output.tree else None for output in outputs]
        pairs = list(zip((parse_tree(case.gold) for case in cases), trees, strict=True))
        bands: dict[str, list[Agreement]] = {}
        for case, pair in sorted(zip(cases, pairs, strict=True), key=lambda each: len(each[0].input)):
            bands.setdefault(self.band(case), []).append(compare_trees(*pair))
        by_length = {
            f"{band} ({len(rows):,})": 200 * sum(row.matched for row in rows) / total
            for band, rows in bands.items()
            if (total := sum(row.gold + row.predicted for row in rows))
        }
        return {"F1 by label (gold brackets)": f1_by_label(pairs), "F1 by length (sentences)": by_length}

    def exhibits(self, cases: Sequence[Case[Words, str]], outputs: Sequence[Parsed | None]) -> list[Exhibit]:
        """The first two of `cases` that are small enough to draw and whose `outputs` have a mistake."""
        chosen = (
            (case.where, self.atoms(case, self.ideal(case)), self.atoms(case, output))
            for case, output in zip(cases, outputs, strict=True)
            if len(case.input) <= _DRAWN_WORDS
            and output
            and output.tree
            and output.labelled
            and self.mistakes(case, output)
        )
        return [Exhibit(where, drawing(gold, given), drawing(given, gold)) for where, gold, given in islice(chosen, 2)]

    def ideal(self, case: Case[Words, str]) -> Parsed:
        """The gold tree of `case`."""
        return Parsed(case.gold)

    def mistakes(self, case: Case[Words, str], output: Parsed) -> list[Mistake]:
        """The brackets and tags in which `output` differs from the gold tree of `case`."""
        if output.tree is None:
            return [Mistake(NO_OUTPUT)]
        return tree_mistakes(parse_tree(case.gold), parse_tree(output.tree))

    def atoms(self, case: Case[Words, str], output: Parsed) -> list[Atom]:
        """The brackets and words of `output`, with the punctuation of `case` not scored."""
        if output.tree is None:
            return [Atom("(no tree)")]
        return tree_atoms(parse_tree(output.tree), scored_words(parse_tree(case.gold)))

    def band(self, case: Case[Words, str]) -> str:
        """The range of lengths that `case` is in."""
        shortest = (len(case.input) - 1) // 10 * 10 + 1
        return f"{shortest}–{shortest + 9} words" if shortest <= SHORT else f"{SHORT + 1}+ words"

    def from_line(self, line: str) -> str | None:
        """The tree on `line`; None for a blank line or empty brackets, which parsers write when they find none."""
        return line if line.strip("() \t") else None

    def from_text(self, text: str) -> Words:
        """The words of `text`, which is already tokenised, with brackets spelled as the treebank spells them."""
        return tuple(text.replace("(", "-LRB-").replace(")", "-RRB-").split())

    def pieces(self, text: str, output: Parsed) -> list[Piece]:
        """The tree of `output` and its alternatives, each of which stands for all of `text`."""
        return [Piece(tree, 0, len(text)) for tree in dict.fromkeys((output.tree, *output.alternatives)) if tree]

    def to_text(self, pieces: Sequence[Piece]) -> str:
        """The trees `pieces` on one line, with tabs between them."""
        return "\t".join(piece.text for piece in pieces)

    def read_outputs(
        self, inputs: Sequence[Words], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[Parsed | BadOutput] | None:
        """A tree for each of `inputs` from `file`, where they may be indented; None if it has `one_line_each`."""
        if one_line_each:
            return None
        trees = [tree for _, tree in _sentences(file)]
        if len(trees) != len(inputs):
            raise InputError(f"{file.name}: has {len(trees):,} trees for {len(inputs):,} sentences.")
        return [checked(self, *pair) for pair in zip(inputs, trees, strict=True)]


def _sentences(file: TextFile) -> Iterator[tuple[int, Tree]]:
    return ((line, tree) for line, written in read_trees(file) if (tree := only_words(written)) is not None)


def _valid_tree(given: object, words: Words) -> str:
    try:  # by way of its brackets, so that a string or an NLTK tree will do
        tree = parse_tree(str(given), "output")
    except InputError as error:
        raise BadOutput(f"{brief(given)} is not a tree ({error})") from None
    if _words(tree) != words:
        tree = only_words(tree) or tree
    if _words(tree) != words:
        raise BadOutput(f"the tree's words are {brief(' '.join(_words(tree)))}, which is not the input")
    return str(tree)


def _is_labelled(outputs: Sequence[Parsed | None]) -> bool:
    trees = [output for output in outputs if output and output.tree]
    return not trees or any(output.labelled for output in trees)


def _words(tree: Tree) -> Words:
    return tuple(word for word, _ in tagged_words(tree))


TASK = Parsing()
