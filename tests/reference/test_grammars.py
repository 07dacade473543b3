import math
from collections import Counter

import nltk
import pytest
from support import STARTER, cases, scores

from harness.data.datasheets import get_datasheet
from harness.data.examples import read_split
from harness.formats.trees import parse_tree
from harness.protocol import FileText
from harness.tasks import get_task
from impls.reference.parse.astar import AStar
from impls.reference.parse.brackets import Brackets
from impls.reference.parse.cky import CKY
from impls.reference.parse.grammar import Grammar
from impls.reference.parse.latent import Latent
from impls.reference.parse.markov import debinarise, markovise
from impls.reference.parse.notation import read_grammar, write_grammar
from impls.reference.parse.pruning import Beam, CoarseToFine
from impls.reference.parse.treebank import clean

TRAIN = [parse_tree(line) for line in (STARTER / "trees-train.mrg").read_text("utf-8").splitlines()]
TEST = cases("parse", (STARTER / "trees-test.mrg").read_text("utf-8"))
SENTENCES = [case.input for case in TEST]

TOY = """
    # n-ary rules, alternatives, and a terminal among symbols
    S -> NP VP [1.0]
    VP -> V NP [0.5] | V NP 'with' NP [0.3] \\
        | V [0.2]
    NP -> 'I' [0.3] | "Ada's" [0.2] | 'stars' [0.3] | NP 'with' NP [0.2]
    V -> 'saw' [1.0]
"""


def learned(parser, trees=TRAIN):
    parser.learn(trees)
    return parser


def test_nltks_notation_gives_nltks_best_parse():
    words = "I saw stars with Ada's".split()
    [expected] = nltk.ViterbiParser(nltk.PCFG.fromstring(TOY)).parse(words)
    found = CKY(grammar=FileText("toy", TOY)).parse(words)
    assert math.exp(found.log_probability) == pytest.approx(expected.prob())
    assert str(found.tree) == "(S (NP I) (VP (V saw) (NP stars) (T:with with) (NP Ada's)))"


def test_any_grammar_survives_being_written():
    awkward = Grammar({("#", ("''", "A|B", "[x]", "a b\\")): 1.0}, {("''", "'\""): 0.5, ("''", "\\"): 0.5}, "#")
    for grammar in (awkward, learned(CKY(tags=True, smooth="both")).pcfg):
        assert read_grammar(write_grammar(grammar)) == grammar


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S -> 'a' [1.0]\nA 'b'", "g:2: expected a rule"),
        ("S -> 'a' [0.5] | 'b'", "g:1: each alternative needs"),
        ("S -> 'a [1.0]", "g:1: found a ' that nothing closes"),
        ("\nS -> 'a' [0.5]", "g:2: the probabilities of S sum to 0.5"),
        ("", "g:1: there are no rules"),
        ("# nlpbench grammar, version 9\nS -> 'a' [1]", "has format version 9"),
    ],
)
def test_a_bad_grammar_gets_its_line_and_cause(text, message):
    with pytest.raises(ValueError, match=message):
        read_grammar(text, "g")


@pytest.mark.parametrize("options", [{"v": 1}, {"v": 2, "tags": True}, {"h": 1, "v": 3, "tags": True}])
def test_a_smoothed_grammar_is_a_grammar_and_allows_all_that_was_seen(options):
    plain, smoothed = (learned(CKY(smooth=smooth, threshold=0, **options)).pcfg for smooth in ("none", "both"))
    totals = Counter()
    for (parent, _), probability in (*smoothed.rules.items(), *smoothed.lexicon.items()):
        totals[parent] += probability
    assert list(totals.values()) == pytest.approx([1] * len(totals))
    assert {child for _, children in smoothed.rules for child in children} <= set(totals)
    assert set(plain.lexicon) < set(smoothed.lexicon)
    assert set(plain.rules) < set(smoothed.rules) or options["v"] == 1


def test_smoothing_gives_a_rare_word_the_tags_of_words_like_it_and_a_suffix_its_own():
    sentences = [
        f"(S (NN {noun}) (VBG {verb}))"
        for noun, verb in zip("clang thong young prong".split(), "walking talking baking making".split(), strict=True)
    ]
    parser = learned(CKY(smooth="lexicon"), map(parse_tree, sentences))
    lexicon = parser.pcfg.lexicon
    [unseen] = parser.vocabulary.terminals(["x", "faking"])[1:]
    assert unseen == "UNK-L-g-n-i"
    assert lexicon["VBG", unseen] > lexicon["NN", unseen] > 0
    assert lexicon["VBG", "baking"] > lexicon["NN", "baking"] > 0


def test_a_sentence_with_no_parse_falls_back_and_is_counted():
    bank = [parse_tree("(S (A a) (B b) (B b) (C c))")]
    examples = cases("parse", "(S (A a) (B b) (B b) (B b) (C c))")
    assert learned(CKY(threshold=0, fallback=False), bank).parse(examples[0].input) is None
    found = scores("parse", examples, learned(CKY(threshold=0), bank).predict([examples[0].input]))
    assert (found["f1"], found["fallbacks"]) == (100, 1)


def test_search_errors_and_items_against_exact_cky():
    exact = learned(CKY()).predict(SENTENCES)
    astar, narrow = learned(AStar()), learned(Beam(width=0.5, rank=3))
    worse = sum(
        ours.log_probability < best.log_probability - 1e-6
        for ours, best in zip(narrow.predict(SENTENCES), exact, strict=True)
        if not best.fell_back
    )
    assert narrow.review(SENTENCES) == {"search_errors": worse}
    assert worse > 0
    assert astar.review(SENTENCES) == {"search_errors": 0}
    for parser in (astar, learned(Beam()), learned(CoarseToFine())):
        assert sum(each.items or 0 for each in parser.predict(SENTENCES)) < sum(each.items or 0 for each in exact)


@pytest.mark.parametrize("options", [{}, {"h": 1, "v": 3, "tags": True, "smooth": "both"}, {"h": None, "v": 1}])
def test_a_star_finds_ckys_very_trees_with_under_half_the_items(options):
    exact, found = (learned(kind(**options)).predict(SENTENCES) for kind in (CKY, AStar))
    assert [(each.tree, each.log_probability) for each in found] == [(x.tree, x.log_probability) for x in exact]
    share = sum(each.items or 0 for each in found) / sum(each.items or 0 for each in exact)
    assert share < 0.5


def test_oracle_f1_takes_the_best_of_each_list_and_is_empty_without_one():
    gold = cases("parse", "(S (NP (NN a)) (VP (VB b)))")
    parser = learned(CKY(nbest=2, threshold=0), map(parse_tree, ["(S (NN a) (VB b))"] * 2 + [gold[0].gold]))
    found = scores("parse", gold, parser.predict([gold[0].input]))
    assert (found["f1"], found["oracle_f1"]) == (50, 100)
    assert math.isnan(scores("parse", gold, [gold[0].gold])["oracle_f1"])


def test_em_as_an_option_reports_its_curve():
    curve = list(learned(CKY(h=0, v=1, em=2), TRAIN[:60]).facts().values())
    assert len(curve) == 3
    assert curve[0] < curve[1] < curve[2]


@pytest.mark.long
@pytest.mark.parametrize("kind", [CKY, Beam, CoarseToFine, AStar, Brackets, lambda: Latent(cycles=2, grammars=2)])
def test_a_saved_parser_gives_the_same_trees(kind, tmp_path):
    parser = learned(kind())
    parser.save(tmp_path / "parser.json")
    expected = parser.predict(SENTENCES[:25])
    assert [each.tree.words() for each in expected] == list(map(list, SENTENCES[:25]))
    assert type(parser).load(tmp_path / "parser.json").predict(SENTENCES[:25]) == expected


def test_subcategories_learn_what_the_labels_do_not_say():
    """Which way `x x` attaches depends on the first word, though every tag is the same."""
    left, right = "(S (P (T l) (T x)) (T x))", "(S (T r) (P (T x) (T x)))"
    parser = learned(Latent(cycles=2, grammars=2), [parse_tree(tree) for tree in (left, right)] * 20)
    assert [str(parser.parse(words).tree) for words in ("lxx", "rxx")] == [f"(TOP {left})", f"(TOP {right})"]


@pytest.mark.parametrize("dataset", ["ptb-sample", "gum"])
def test_debinarising_undoes_markovising_on_real_trees(corpora, dataset):
    """Each tree has a turn at one setting, and each setting at many trees."""
    settings = [(h, v) for h in (0, 1, 2, 3, None) for v in (1, 2, 3)]
    sheet = get_datasheet(dataset)
    golds = [case.gold for split in sheet.splits for case in read_split(get_task("parse"), sheet, split, corpora).cases]
    for index, tree in enumerate(map(clean, map(parse_tree, golds))):
        assert debinarise(markovise(tree, *settings[index % len(settings)])) == tree
