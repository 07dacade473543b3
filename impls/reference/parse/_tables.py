"""A grammar as the arrays of numbers that the compiled loops read."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from harness.protocol import Tree
from impls.reference._arrays import NONE, Integers
from impls.reference.parse._chart import Numbers, Rules, Scores, cell
from impls.reference.parse.grammar import Grammar, Rule

_NO_TAGS = np.zeros(0, np.uint32), np.zeros(0)


class Tables:
    """A binary `grammar` with its symbols numbered, the start symbol as 0, and its rules in arrays."""

    def __init__(self, grammar: Grammar) -> None:
        if any(len(children) not in (1, 2) for _, children in grammar.rules):
            raise ValueError("a chart parser needs rules with one or two children: binarise the grammar first")
        self.grammar = grammar
        in_rules = (symbol for parent, children in grammar.rules for symbol in (parent, *children))
        self.symbols = list(dict.fromkeys([grammar.start, *(tag for tag, _ in grammar.lexicon), *in_rules]))
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self.unary, self.binary = self._tabulate(1), self._tabulate(2)
        entries = defaultdict(list)
        for (tag, terminal), probability in grammar.lexicon.items():
            if probability:
                entries[terminal].append((self.numbers[tag], math.log(probability)))
        self._tags = {
            terminal: (np.array([tag for tag, _ in found], np.uint32), np.array([score for _, score in found]))
            for terminal, found in entries.items()
        }

    def tags(self, terminal: str) -> tuple[Numbers, Scores]:
        """The numbers of the tags that can produce `terminal`, and its log probability under each."""
        return self._tags.get(terminal, _NO_TAGS)

    def word_scores(self, terminals: Sequence[str]) -> Scores:
        """The log probability of each word under each symbol."""
        scores = np.full((len(terminals), len(self.symbols)), -np.inf)
        for row, terminal in zip(scores, terminals, strict=True):
            tags, values = self.tags(terminal)
            row[tags] = values
        return scores

    def new_chart(self, word_scores: Scores) -> Scores:
        """A chart whose one-word spans hold `word_scores`, with minus infinity everywhere else."""
        length = len(word_scores)
        chart = np.full((length * (length + 1) // 2, len(self.symbols)), -np.inf)
        chart[[cell(position, position + 1) for position in range(length)]] = word_scores
        return chart

    def named(self, rules: Rules) -> Iterator[Rule]:
        """Each of `rules`, which is `self.unary` or `self.binary`, as (parent, children) by name."""
        for parent, first, last in zip(rules.parent.tolist(), rules.first.tolist(), rules.last.tolist(), strict=True):
            children = (first, last) if rules is self.binary else (first,)
            yield self.symbols[parent], tuple(self.symbols[child] for child in children)

    def rule_symbols(self) -> Integers:
        """A row of (parent, left, right) for each binary rule, and then of (parent, child, `NONE`) for each unary."""
        binary, unary = self.binary, self.unary
        columns = [[binary.parent, binary.first, binary.last], [unary.parent, unary.first, [NONE] * len(unary.first)]]
        return np.concatenate([np.array(each, np.int64).T for each in columns])

    def project(self, coarsen: Callable[[str], str], onto: "Tables") -> Numbers:
        """For each symbol, the number in `onto` of the symbol that `coarsen` maps it to."""
        return np.array([onto.numbers[coarsen(symbol)] for symbol in self.symbols], np.uint32)

    def tree(self, nodes: Sequence[tuple[int, int]], terminals: Sequence[str]) -> Tree:
        """Build a tree over `terminals` from its `nodes`: (symbol, number of children), in pre-order."""
        words, built = list(terminals), list[Tree]()
        for symbol, children in reversed(nodes):
            below = tuple([built.pop() for _ in range(children)]) or (words.pop(),)
            built.append(Tree(self.symbols[symbol], below))
        return built[0]

    def _tabulate(self, arity: int) -> Rules:
        rows = sorted(
            (self.numbers[children[0]], self.numbers[children[-1]], self.numbers[parent], math.log(probability))
            for (parent, children), probability in self.grammar.rules.items()
            if len(children) == arity and probability
        )
        first, last, parent = (np.array([row[column] for row in rows], np.uint32) for column in range(3))
        offsets = np.searchsorted(first, np.arange(len(self.symbols) + 1)).astype(np.uint32)
        return Rules(parent, first, last, np.array([row[3] for row in rows], np.float64), offsets)


TINY = Grammar({("S", ("A", "A")): 1.0}, {("A", "a"): 1.0}, start="S")
"""Each search parses with this as it is imported, so that no sentence pays for compiling its kernel."""
