import math
from collections import Counter
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import STARTER, cases

from harness.formats.trees import parse_tree
from harness.protocol import Tree
from impls.nltk.parse import Viterbi as NltkViterbi
from impls.reference.parse.cky import CKY, Viterbi
from impls.reference.parse.grammar import Grammar, induce
from impls.reference.parse.markov import debinarise, markovise
from impls.reference.parse.treebank import clean
from impls.reference.parse.unknown import Vocabulary, replace_rare_words, signature

LABELS = st.sampled_from(["NP", "P+D", "ADVP|PRT", ",", "A|<B>", "A^<B>", "A|", "^", "<", "\\<", "\\"])
TREES = st.recursive(
    st.builds(Tree, LABELS, st.just(("word",))),
    lambda children: st.builds(Tree, LABELS, st.lists(children, min_size=1, max_size=5).map(tuple)),
    max_leaves=12,
)


@pytest.fixture(scope="module")
def treebank():
    return [parse_tree(line) for line in (STARTER / "trees-train.mrg").read_text("utf-8").splitlines()]


def test_cleaning():
    raw = "( (S (NP-SBJ=1 (-LRB- -LRB-) (PRP$ my)) (SBAR (-NONE- 0) (S (-NONE- *T*-1))) (ADVP|PRT (RB up))))"
    assert str(clean(parse_tree(raw))) == "(TOP (S (NP (-LRB- -LRB-) (PRP$ my)) (ADVP|PRT (RB up))))"
    assert clean(parse_tree("(ROOT (-NONE- *))")) is None


@pytest.mark.parametrize(
    ("h", "v", "expected"),
    [
        (None, 1, "(R (S (A (B b) (A|<C,D,E> (C c) (A|<D,E> (D d) (E e))))))"),
        (2, 2, "(R (S^<R> (A^<S> (B b) (A|<C,D>^<S> (C c) (A|<D,E>^<S> (D d) (E e))))))"),
        (0, 3, "(R (S^<R> (A^<S,R> (B b) (A|<>^<S,R> (C c) (A|<>^<S,R> (D d) (E e))))))"),
    ],
)
def test_markovised_labels(h, v, expected):
    assert str(markovise(parse_tree("(R (S (A (B b) (C c) (D d) (E e))))"), h, v)) == expected


@given(TREES, st.none() | st.integers(0, 3), st.integers(1, 3))
def test_debinarising_undoes_markovising_whatever_the_labels(tree, h, v):
    binary = markovise(tree, h, v)
    assert all(len(node.children) <= 2 for node in binary.nodes())
    assert debinarise(binary) == tree


@pytest.mark.parametrize(
    ("word", "first", "expected"),
    [
        ("IBM", True, "UNK-AC"),
        ("Okoro", True, "UNK-SC-o"),
        ("Okoro", False, "UNK-C-o"),
        ("re-runs", False, "UNK-L-H-s"),
        ("1990", False, "UNK-S-N"),
        ("1,000.5", False, "UNK-S-n-P-C"),
        ("3M", False, "UNK-U-n"),
    ],
)
def test_signatures(word, first, expected):
    assert signature(word, first) == expected


def test_rare_and_unseen_words_become_classes_that_the_grammar_has():
    trees = [parse_tree("(S (A the) (A cats) (A the) (A dogs) (A purred))")]
    assert replace_rare_words(trees, "plain")[0].words() == ["the", "UNK", "the", "UNK", "UNK"]
    assert set(replace_rare_words(trees, "plain", threshold=2)[0].words()) == {"UNK"}
    vocabulary = Vocabulary(replace_rare_words(trees)[0].words())
    assert vocabulary.terminals(["the", "mewed", "kiwi", "Ada"]) == ["the", "UNK-L-d", "UNK-L-s", "UNK-L-s"]


def test_a_worked_grammar():
    grammar = induce(map(parse_tree, ["(S (N a) (N b))", "(S (N a))", "(S (N a) (N a))"]), start="S")
    assert grammar.rules == {("S", ("N", "N")): 2 / 3, ("S", ("N",)): 1 / 3}
    assert grammar.lexicon == {("N", "a"): 4 / 5, ("N", "b"): 1 / 5}


def test_each_symbols_rules_sum_to_one(treebank):
    parser, totals = CKY(), Counter()
    parser.learn(treebank)
    for (parent, _), probability in (*parser.pcfg.rules.items(), *parser.pcfg.lexicon.items()):
        totals[parent] += probability
    assert list(totals.values()) == pytest.approx([1] * len(totals))


def plain_best(grammar, words):
    """The definition, as a recursion. A best derivation never repeats a symbol in one unary chain."""

    @cache
    def best(symbol, start, end, chain):
        options = [grammar.lexicon.get((symbol, words[start]), 0) if end - start == 1 else 0]
        for (parent, children), probability in grammar.rules.items():
            if parent == symbol and len(children) == 2:
                options += [
                    probability * best(children[0], start, split, ()) * best(children[1], split, end, ())
                    for split in range(start + 1, end)
                ]
            elif parent == symbol and children[0] not in (*chain, symbol):
                options.append(probability * best(children[0], start, end, (*chain, symbol)))
        return max(options)

    return best(grammar.start, 0, len(words), ())


def probability_of(tree, grammar):
    return math.prod(
        grammar.lexicon[node.label, node.word]
        if node.word
        else grammar.rules[node.label, tuple(child.label for child in node.children)]
        for node in tree.nodes()
    )


SYMBOLS, WEIGHTS = st.sampled_from("SABC"), st.floats(0.05, 0.95)


@given(
    st.dictionaries(st.tuples(SYMBOLS, st.lists(SYMBOLS, min_size=1, max_size=2).map(tuple)), WEIGHTS, min_size=8),
    st.dictionaries(st.tuples(SYMBOLS, st.sampled_from("xy")), WEIGHTS, min_size=2),
    st.text("xy", min_size=1, max_size=5),
)
def test_the_kernel_finds_the_best_tree_of_random_grammars(rules, lexicon, words):
    grammar = Grammar(rules, lexicon, "S")
    found, expected = Viterbi(grammar).parse(words), plain_best(grammar, words)
    assert (found is None) == (expected == 0)
    if found:
        assert found.tree.words() == list(words)
        assert math.exp(found.log_probability) == pytest.approx(expected, rel=1e-9, abs=0)
        assert probability_of(found.tree, grammar) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_probability_too_small_for_a_float_does_not_underflow():
    grammar = Grammar({("S", ("A", "S")): 1e-5, ("S", ("A",)): 1e-5}, {("A", "a"): 1.0}, "S")
    assert Viterbi(grammar).parse("a" * 100).log_probability == pytest.approx(100 * math.log(1e-5))


def test_nltk_finds_the_same_probability_and_words_are_restored(treebank):
    ours, theirs = CKY(), NltkViterbi()
    ours.learn(treebank)
    theirs.learn(treebank)
    test = cases("parse", (STARTER / "trees-test.mrg").read_text("utf-8"))
    for words in [("Zorblax", "quibbled", "."), *[case.input for case in test if len(case.input) < 7][:8]]:
        found, expected = ours.parse(words), theirs.parse(words)
        assert found.log_probability == pytest.approx(expected.log_probability)
        assert found.tree.words() == expected.tree.words() == list(words)


@pytest.mark.parametrize("kind", [CKY, NltkViterbi])
def test_a_word_that_no_class_covers_gets_no_tree(kind):
    parser = kind(threshold=0)
    parser.learn([parse_tree("(S (NN rain))")])
    assert parser.parse(["snow"]) is None
    assert str(parser.parse(["rain"]).tree) == "(TOP (S (NN rain)))"


def test_a_sentence_past_the_limit_is_refused(treebank):
    parser = CKY(max_words=3)
    parser.learn(treebank)
    with pytest.raises(ValueError, match="has 4 words, and max_words is 3"):
        parser.parse(["a"] * 4)
