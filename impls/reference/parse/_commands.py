"""The functions behind `nlpbench trees`. They return text, so that the harness needs no type for grammars."""

from collections.abc import Iterable, Iterator, Sequence

from harness.protocol import FileText, Tree
from impls.reference.parse import grammar, markov, notation, treebank, unknown


def clean(trees: Iterable[Tree]) -> Iterator[str]:
    """A line for each tree, without traces and function tags. It is empty for a tree of nothing but traces."""
    return (f"{treebank.clean(tree) or ''}\n" for tree in trees)


def markovise(trees: Iterable[Tree], h: int | None, v: int, tags: bool) -> Iterator[str]:
    """A line for each tree, binarised. `h`, `v` and `tags` are those of `markov.markovise`."""
    return (f"{markov.markovise(tree, h, v, tags)}\n" for tree in trees)


def debinarise(trees: Iterable[Tree]) -> Iterator[str]:
    """A line for each tree, with Markovisation undone."""
    return (f"{markov.debinarise(tree)}\n" for tree in trees)


def unk(trees: Iterable[Tree], scheme: unknown.Scheme, threshold: int) -> Iterator[str]:
    """A line for each tree, with rare words replaced as by `unknown.replace_rare_words`."""
    return (f"{tree}\n" for tree in unknown.replace_rare_words(list(trees), scheme, threshold))


def induce(trees: Iterable[Tree]) -> Iterator[str]:
    """The text of the maximum-likelihood grammar of `trees`."""
    yield notation.write_grammar(grammar.induce(map(treebank.rooted, trees)))


def reestimate(
    start: FileText, sentences: Sequence[tuple[list[str], list[tuple[int, int]]]], rounds: int
) -> Iterator[tuple[float, int, str]]:
    """Run `rounds` of EM from the grammar file `start`, on `sentences` given as (words, brackets).

    Yields (log likelihood, number of sentences parsed, grammar text) before the first round and after each.
    """
    from impls.reference.parse import em  # only this needs the compiled kernels

    first = grammar.binarised(notation.read_grammar(start.text, start.name))
    vocabulary = unknown.Vocabulary.of(first.lexicon)
    bracketed = [em.Bracketed(vocabulary.terminals(words), brackets) for words, brackets in sentences]
    for step in em.reestimate(first, bracketed, rounds):
        yield step.log_likelihood, step.parsed, notation.write_grammar(step.grammar)
