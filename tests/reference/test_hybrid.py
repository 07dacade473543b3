"""`ref/hybrid`: what it learns, what it knows of words, and the sentences that it makes to learn from."""

import json
from random import Random

import pytest
from support import STARTER, cases, scores

from harness.formats.trees import parse_tree
from impls.reference.parse._styles import restyle
from impls.reference.parse._variants import varied_copies
from impls.reference.parse._word_features import describe, standard_spellings
from impls.reference.parse.cky import CKY
from impls.reference.parse.hybrid import Hybrid

pytestmark = pytest.mark.long

TRAIN = [parse_tree(line) for line in (STARTER / "trees-train.mrg").read_text("utf-8").splitlines()]
TEST = cases("parse", (STARTER / "trees-test.mrg").read_text("utf-8"))
SENTENCES = [case.input for case in TEST]


def learned(trees, **options):
    parser = Hybrid(**{"cycles": 2, "grammars": 2, "units": 16, "clusters": False, "variants": False} | options)
    parser.learn(trees)
    return parser


@pytest.fixture(scope="module")
def parser():
    return learned(TRAIN, units=32, epochs=10, clusters=True, variants=True)


def test_it_beats_the_best_markov_grammar_on_the_starter_trees(parser):
    markov = CKY(h=1, v=2, tags=True, smooth="both")
    markov.learn(TRAIN)
    ours, theirs = (scores("parse", TEST, each.predict(SENTENCES))["f1"] for each in (parser, markov))
    assert ours > theirs


def test_a_saved_parser_gives_the_same_trees(parser, tmp_path):
    parser.save(tmp_path / "parser.json")
    assert Hybrid.load(tmp_path / "parser.json").predict(SENTENCES) == parser.predict(SENTENCES)


@pytest.mark.parametrize("part", ["rules", "values", "network"])
def test_a_damaged_model_is_refused_by_name(tmp_path, part):
    path = tmp_path / "parser.json"
    learned(TRAIN[:20], epochs=1).save(path)
    content = json.loads(path.read_bytes())
    grammar, network = content["state"]["rules"][0], content["state"]["spans"]["network"]
    if part == "rules":
        grammar["sizes"][-1] += 1
    elif part == "values":
        grammar["values"]["values"] = "AAAA"
    else:
        network[2] = network[3]
    path.write_text(json.dumps(content), "utf-8")
    with pytest.raises(ValueError, match=r"parser\.json: is not a saved model, or is damaged"):
        Hybrid.load(path)


def test_the_seed_decides_the_model(tmp_path):
    states = [learned(TRAIN[:30], epochs=1, variants=True, seed=seed)._state()["spans"] for seed in (0, 0, 1)]
    assert states[0] == states[1] != states[2]


def test_it_learns_what_the_labels_do_not_say():
    """Which way `x x` attaches depends on the first word, though every tag is the same."""
    left, right = "(S (P (T l) (T x)) (T x))", "(S (T r) (P (T x) (T x)))"
    parser = learned([parse_tree(tree) for tree in (left, right)] * 40, epochs=3)
    assert [str(parser.parse(words).tree) for words in ("lxx", "rxx")] == [f"(TOP {left})", f"(TOP {right})"]


def test_where_the_grammar_has_no_tree_the_network_decides_alone():
    parser = learned([parse_tree("(S (A a) (B b))")] * 80, epochs=4)
    assert not parser.parse("ab").fell_back
    found = parser.parse("aab")
    assert found.fell_back
    assert [node.label for node in found.tree.nodes() if node.word] == ["A", "A", "B"]


@pytest.mark.parametrize("words", [["\ud800", "𝒜", "İ", "-", '"', "?!"], ["x" * 100_000], ["the"] * 250, ["."]])
def test_odd_sentences_get_a_tree_over_their_own_words(parser, words):
    assert parser.parse(words).tree.words() == words


def test_limits(parser):
    assert parser.parse([]) is None
    with pytest.raises(ValueError, match="has 251 words, and max_words is 250"):
        parser.parse(["a"] * 251)
    with pytest.raises(ValueError, match="no trees to learn from"):
        Hybrid().learn([])
    with pytest.raises(ValueError, match="at least 1"):
        Hybrid(epochs=0)


def test_words_are_respelled_as_the_treebank_has_them():
    assert (
        standard_spellings('" I do nt wan na ( go ) … "'.split()) == "`` I do n't want to -LRB- go -RRB- ... ''".split()
    )


def test_clusters_join_like_words_and_ignore_a_capital_at_the_start():
    dog, cat, slowly, _, name = describe(["Dog", "cat", "slowly", "and", "Dog"], clusters=True)
    assert dog.cluster == cat.cluster != slowly.cluster
    assert name.cluster != dog.cluster
    assert (dog.classes, slowly.classes) == ("noun verb", "adv")
    assert not any(word.cluster or word.classes for word in describe(["cat"], clusters=False))


def test_questions_commands_and_headings_are_made_from_a_statement():
    source = "(TOP (S (NP (NNS Firms)) (VP (MD will) (VP (VB sell) (NP (JJ old) (NNS ships)))) (. .)))"
    clause = parse_tree(source.replace(" (. .)", ""))
    made = {str(tree) for tree in next(varied_copies([clause] * 1500, [1], Random(0)))}
    assert made >= {
        "(TOP (SQ (MD Will) (NP (PRP you)) (VP (VB sell) (NP (JJ old) (NNS ships))) (. ?)))",
        "(TOP (SBARQ (WHNP (WP What)) (SQ (MD will) (NP (PRP you)) (VP (VB sell))) (. ?)))",
        "(TOP (S (VP (VB Sell) (NP (JJ old) (NNS ships))) (. .)))",
        "(TOP (NP (JJ Old) (NNS ships)))",
    }


def test_each_style_is_applied_to_some_trees_and_most_are_spared():
    source = "(TOP (S (NP (PRP It)) (VP (VBZ is) (ADJP (JJ well-made))) (. .)))"
    restyled = [str(tree) for tree in restyle([parse_tree(source)] * 400, 1, Random(0))]
    changes = [("It", "it"), ("VBZ is", "VBZ 's"), (" (. .)", ""), ("well-made", "well) (HYPH -) (JJ made")]
    assert {source.replace(*change) for change in changes} <= set(restyled)
    assert max(set(restyled), key=restyled.count) == source


def test_a_tree_of_nothing_but_punctuation_survives_restyling():
    trees = [parse_tree("(TOP (X (. .)))")] * 100
    assert restyle(trees, 1, Random(0)) == trees


def test_variants_cope_with_tags_that_are_named_like_phrases():
    odd = ["(TOP (S (NP we) (VP go)))", "(TOP (S (NP we) (VP (MD will) (VP go))))"]
    [copy] = varied_copies([parse_tree(tree) for tree in odd] * 200, [1], Random(0))
    assert {*odd, "(TOP (SQ (MD Will) (NP we) (VP go) (. ?)))"} <= set(map(str, copy))
