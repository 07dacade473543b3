"""Every search and every sum, against listing all the trees of small random grammars."""

import math
from collections import Counter
from itertools import islice, pairwise

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from harness.protocol import Tree
from impls.reference.parse.astar import AStarSearch
from impls.reference.parse.brackets import BracketSearch
from impls.reference.parse.cky import Viterbi
from impls.reference.parse.em import Bracketed, reestimate
from impls.reference.parse.grammar import Counts, Grammar, count_rules, normalise
from impls.reference.parse.inside_outside import InsideOutside
from impls.reference.parse.pruning import BeamSearch, CoarseToFineSearch

LABELS = ["S", "A^<S>", "A^<B>", "B"]
SYMBOLS, WEIGHTS = st.sampled_from(LABELS), st.floats(0.1, 1)
WORDS = st.text("xy", min_size=1, max_size=4)


@st.composite
def grammars(draw, cycles=False):
    binary = draw(st.dictionaries(st.tuples(SYMBOLS, st.tuples(SYMBOLS, SYMBOLS)), WEIGHTS, min_size=3, max_size=7))
    unary = draw(st.dictionaries(st.tuples(SYMBOLS, st.tuples(SYMBOLS)), WEIGHTS, max_size=3))
    unary = {rule: n for rule, n in unary.items() if cycles or LABELS.index(rule[0]) < LABELS.index(rule[1][0])}
    lexicon = {(label, draw(st.sampled_from("xy"))): draw(WEIGHTS) for label in LABELS}
    rules = {("S", ("S", "B")): 0.3} | binary | unary
    return normalise(Counts(rules, {("S", "x"): 0.2, ("B", "y"): 0.5} | lexicon), "S")


def trees(grammar, symbol, words):
    if len(words) == 1 and (symbol, words) in grammar.lexicon:
        yield Tree(symbol, (words,)), grammar.lexicon[symbol, words]
    for (parent, children), p in grammar.rules.items():
        if parent == symbol and len(children) == 1:
            yield from ((Tree(symbol, (tree,)), p * q) for tree, q in trees(grammar, children[0], words))
        elif parent == symbol:
            for split in range(1, len(words)):
                for left, q in trees(grammar, children[0], words[:split]):
                    for right, r in trees(grammar, children[1], words[split:]):
                        yield Tree(symbol, (left, right)), p * q * r


def spans(tree):
    position = 0
    for node in tree.nodes():
        yield node.label, position, position + len(node.words())
        position += node.word is not None


def parses(grammar, words):
    found = list(islice(trees(grammar, "S", words), 2001))
    assume(0 < len(found) <= 2000)
    return found


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-300)


@settings(max_examples=60)
@given(grammars(), WORDS)
def test_inside_and_outside_values(grammar, words):
    every = parses(grammar, words)
    total, mass = sum(p for _, p in every), Counter()
    for tree, p in every:
        for span in spans(tree):
            mass[span] += p
    sums = InsideOutside(grammar).sums(words)
    assert math.exp(sums.log_probability) == close(total)
    for span in ((label, start, end) for label in LABELS for end in range(len(words) + 1) for start in range(end)):
        inside = sum(p for _, p in trees(grammar, span[0], words[span[1] : span[2]]))
        assert math.exp(sums.log_inside(*span)) == close(inside)
        assert math.exp(sums.log_outside(*span)) == close(mass[span] / inside if inside else 0)
        assert sums.posterior(*span) == close(mass[span] / total)


@settings(max_examples=60)
@given(grammars(), WORDS)
def test_n_best_gives_every_tree_once_and_in_order(grammar, words):
    every = dict(parses(grammar, words))
    listed = list(Viterbi(grammar).all_parses(words))
    assert [math.exp(each.log_probability) for each in listed] == close(sorted(every.values(), reverse=True))
    assert {each.tree: math.exp(each.log_probability) for each in listed} == close(every)


@settings(max_examples=40)
@given(grammars(), WORDS, st.booleans())
def test_one_round_of_em_uses_the_expected_counts_of_the_trees_that_fit_the_brackets(grammar, words, bracketed):
    brackets = [(0, 2)] * (bracketed and len(words) > 2)
    every = [
        (tree, p)
        for tree, p in parses(grammar, words)
        if not any(brackets and start == 1 and end > 2 for _, start, end in spans(tree))
    ]
    assume(every)
    counts = Counts(Counter(), Counter())
    for tree, p in every:
        for total, own in zip(counts, count_rules([tree]), strict=True):
            total.update({key: p * times for key, times in own.items()})
    expected = normalise(counts, "S")
    first, second = reestimate(grammar, [Bracketed(words, brackets)], 1)
    assert math.exp(first.log_likelihood) == close(sum(p for _, p in every))
    assert {rule: second.grammar.rules[rule] for rule in expected.rules} == close(expected.rules)
    assert {entry: second.grammar.lexicon[entry] for entry in expected.lexicon} == close(expected.lexicon)


@settings(max_examples=30)
@given(grammars(cycles=True), st.lists(WORDS, min_size=1, max_size=5))
def test_em_never_lowers_the_likelihood(grammar, sentences):
    steps = list(reestimate(grammar, list(map(Bracketed, sentences)), 5))
    assert len({step.parsed for step in steps}) == 1
    assert all(after.log_likelihood >= before.log_likelihood - 1e-9 for before, after in pairwise(steps))


@pytest.mark.long
@given(grammars(cycles=True), st.text("xy", min_size=1, max_size=7))
def test_a_star_and_unpruned_searches_find_ckys_probability(grammar, words):
    exact = Viterbi(grammar).parse(words)
    for search in (AStarSearch(grammar), BeamSearch(grammar, None, None), CoarseToFineSearch(grammar, 0)):
        found = search.parse(words)
        assert (found is None) == (exact is None)
        if found:
            rules, lexicon = count_rules([found.tree])
            probability = math.prod((grammar.rules | grammar.lexicon)[key] ** n for key, n in (rules | lexicon).items())
            assert found.log_probability == close(exact.log_probability) == close(math.log(probability))
    if exact:
        assert AStarSearch(grammar).parse(words).items <= exact.items
        assert BeamSearch(grammar, 0, 1).parse(words).log_probability <= exact.log_probability + 1e-9


def test_a_unary_cycle_is_summed_and_listed():
    """S gives `a` at once or after any number of turns, each of probability 1/4."""
    grammar = Grammar({("S", ("A",)): 0.5, ("A", ("S",)): 0.5}, {("S", "a"): 0.5, ("A", "b"): 0.5}, "S")
    sums = InsideOutside(grammar).sums("a")
    assert (math.exp(sums.log_probability), sums.posterior("S", 0, 1)) == close((0.5 / (1 - 0.25), 4 / 3))
    listed = islice(Viterbi(grammar).all_parses("a"), 3)
    assert [math.exp(each.log_probability) for each in listed] == close([0.5, 0.125, 0.03125])


def test_nothing_underflows_at_100_words():
    """There are Catalan(99) trees, each far less probable than the smallest float."""
    sums = InsideOutside(Grammar({("S", ("S", "S")): 0.5}, {("S", "a"): 1e-9}, "S")).sums("a" * 100)
    catalan = math.log(math.comb(198, 99) // 100)
    assert sums.log_probability == close(catalan + 99 * math.log(0.5) + 100 * math.log(1e-9))
    assert sums.posterior("S", 57, 58) == close(1)


def test_the_most_expected_brackets_are_not_those_of_the_most_probable_tree():
    """One tree has 0.4, but two others of 0.3 share the bracket R."""
    rules = {("S", ("L", "T")): 0.4, ("S", ("T", "R^<1>")): 0.3, ("S", ("T", "R^<2>")): 0.3}
    grammar = Grammar(rules | {(label, ("T", "T")): 1.0 for label in ("L", "R^<1>", "R^<2>")}, {("T", "a"): 1.0}, "S")
    assert str(Viterbi(grammar).parse("aaa").tree) == "(S (L (T a) (T a)) (T a))"
    assert str(BracketSearch(grammar, price=0.1).parse("aaa").tree) == "(S (T a) (R (T a) (T a)))"
    assert str(BracketSearch(grammar, price=0.7).parse("aaa").tree) == "(S (T a) (T a) (T a))"
