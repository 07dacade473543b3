"""The sums over subcategories in a forest, and the lexicon of subcategories, against plain arithmetic."""

import itertools

import numpy as np
import pytest

from impls.reference.parse._forest import NONE, Chart, Forest, inside_pass, outside_pass, posteriors_in
from impls.reference.parse._word_lexicon import WordClasses, WordLexicon
from impls.reference.parse._x_bar import blocks, padded

SIZES = np.array([1, 2, 3])
RULES = np.array([[1, 2, 1], [1, 1, 2], [0, 1, NONE]])
# Three words, 0 to 2. Node 5 covers them all, by way of 3 or of 4, and is the only child of the root.
FOREST = Forest(
    np.array([2, 1, 2, 1, 1, 1, 0]),
    np.array([[0, 3, 0, 1], [1, 4, 1, 2], [1, 5, 3, 2], [0, 5, 0, 4], [2, 6, 5, NONE]]),
    np.array([6]),
)
TREES = [(0, 2, 4), (1, 3, 4)]
LEAVES = np.arange(3)


def derivations(rules, words, bonuses):
    """Each tree's edges, with each choice of subcategories for its nodes, and the value of that choice."""
    for edges in TREES:
        nodes = sorted({node for edge in edges for node in FOREST.edges[edge, 1:] if node != NONE})
        for choice in itertools.product(*(range(SIZES[FOREST.symbols[node]]) for node in nodes)):
            chosen = dict(zip(nodes, choice, strict=True)) | {NONE: 0}
            uses = [(rule, chosen[a], chosen[b], chosen[c]) for rule, a, b, c in FOREST.edges[list(edges)]]
            value = np.prod([rules[use] for use in uses]) * np.prod([words[leaf, chosen[leaf]] for leaf in LEAVES])
            yield edges, nodes, uses, value * np.exp(bonuses[nodes[3:]].sum())


@pytest.mark.parametrize("seed", range(3))
def test_posteriors_and_counts_are_those_of_listing_every_derivation(seed):
    random = np.random.default_rng(seed)
    rules, bonuses = random.random((3, 3, 3, 3)), random.normal(size=7)
    words = random.random((3, 3)) * (np.arange(3) < SIZES[FOREST.symbols[LEAVES], None])
    total, of_nodes, of_edges, of_rules = 0, np.zeros(7), np.zeros(5), np.zeros(rules.shape)
    for edges, nodes, uses, value in derivations(rules, words, bonuses):
        total += value
        of_nodes[nodes] += value
        of_edges[list(edges)] += value
        for use in uses:
            of_rules[use] += value

    packed = blocks(rules, SIZES, RULES)
    found = posteriors_in(FOREST, packed, LEAVES, words, bonuses)
    assert found.nodes == pytest.approx(of_nodes / total, rel=1e-4)
    assert found.edges == pytest.approx(of_edges / total, rel=1e-4)
    assert found.leaves == pytest.approx([1, 1, 1], rel=1e-4)

    chart, counts = Chart.of_leaves(7, LEAVES, words), np.zeros_like(packed.values)
    inside_pass(FOREST, packed, bonuses, chart)
    outside_pass(FOREST, packed, bonuses, chart, counts)
    assert chart.scales[6] == pytest.approx(np.log(total), abs=1e-4)
    assert padded(packed._replace(values=counts * packed.values), RULES) == pytest.approx(of_rules / total, rel=1e-4)


def test_values_far_beyond_a_floats_range_are_summed():
    words = np.array([[1, 1, 1], [1, 1, 0], [1, 1, 1]]) * 1e-200
    bonuses = np.array([0, 0, 0, 900 + np.log(3), 900, 0, 0])
    found = posteriors_in(FOREST, blocks(np.ones((3, 3, 3, 3)), SIZES, RULES), LEAVES, words, bonuses)
    assert found.nodes == pytest.approx([1, 1, 1, 0.75, 0.25, 1, 1], rel=1e-4)


def test_a_forest_that_lacks_a_word_has_no_posteriors():
    rules = blocks(np.ones((3, 3, 3, 3)), SIZES, RULES)
    assert not posteriors_in(FOREST, rules, LEAVES[::2], np.ones((2, 3)), np.zeros(7)).nodes.any()


ENTRIES = [(0, "", "", "", "animal", "cat"), (0, "", "", "", "animal", "dog"), (0, "", "", "", "time", "day")]


def test_an_unseen_word_takes_the_subcategories_of_its_cluster():
    """The tag's shares are (1/2, 1/2). Four observations of those and the cluster's (2, 0) give (2/3, 1/3)."""
    seen = np.array([[1.0, 0], [1, 0], [0, 2]])
    lexicon = WordLexicon(WordClasses(ENTRIES), [seen], [np.array([2])])
    owl, unclustered = lexicon.affinities([(0, "", "", "", "animal", "owl"), (0, "", "", "", "", "owl")])[:, 0]
    assert owl == pytest.approx(0.9 * np.array([4 / 3, 2 / 3]) + 0.1)
    assert unclustered == pytest.approx([1, 1])


def test_in_learning_a_rare_word_has_no_say_in_its_own_subcategories():
    cat, dog, day = WordClasses(ENTRIES).leave_one_out(np.array([[1.0, 0], [0, 1], [0, 8]]), np.full((3, 2), 0.5))
    assert (list(cat), list(dog)) == (pytest.approx([0.4, 0.6]), pytest.approx([0.6, 0.4]))
    assert day == pytest.approx([0.1, 0.9])
