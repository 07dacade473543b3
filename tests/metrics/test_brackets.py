import math

import pytest
from support import cases, scores

from harness.formats.trees import parse_tree
from harness.metrics.brackets import compare_trees


def score(gold, *outputs):
    return scores("parse", cases("parse", gold), outputs)


def test_brackets_are_a_multiset():
    tree = "(S (NP (NP (NN rain))) (VP (VBD fell)))"
    assert score(tree, tree)["f1"] == 100
    assert score(tree, "(S (NP (NN rain)) (VP (VBD fell)))")["recall"] == 75


def test_a_sentence_without_a_parse_stays_in_the_denominator():
    tree = "(S (NP (NN rain)) (VP (VBD fell)))"
    found = score(f"{tree}\n{tree}", tree, None)
    assert [found[name] for name in ("recall", "coverage", "exact_match", "tagging")] == [50, 50, 50, 50]
    assert found["precision"] == 100


def test_punctuation_is_found_by_the_gold_tags():
    gold = "(NP (NP (NNS dogs) (POS ')) (NNS bowls) (. .))"
    found = score(gold, "(NP (NP (NNS dogs) ('' ')) (NNS bowls) (NN .))")
    assert (found["f1"], found["tagging"]) == pytest.approx((100, 200 / 3))


@pytest.mark.parametrize("root", ["TOP", "ROOT", ""])
def test_the_root_is_no_free_match(root):
    assert score(f"({root} (S (NN a) (NN b)))", f"({root} (X (NN a) (NN b)))")["f1"] == 0


def test_traces_and_function_tags_do_not_count_and_a_particle_is_an_adverb():
    gold = "( (S (NP-SBJ-1 (-NONE- *)) (VP=2 (VB Give) (PRT (RP up)))))"
    assert score(gold, "(S (VP (VB Give) (ADVP (RP up))))")["exact_match"] == 100


def test_f1_40_counts_punctuation_in_the_length():
    forty, longer = (f"(S {'(NN a) ' * 39}{'(. .)' * stops})" for stops in (1, 2))
    assert score(f"{forty}\n{longer}", forty, None)["f1_40"] == 100
    assert math.isnan(score(longer, longer)["f1_40"])


def test_counts_equal_evalbs_sentence_by_sentence(evalb_oracle):
    golds, outputs = ((evalb_oracle / name).read_text().splitlines() for name in ("ptb.gld", "ptb.tst"))
    rows = [line.split() for line in (evalb_oracle / "ptb.rsl").read_text().splitlines()[3:493]]
    assert len(rows) == 490
    for gold, output, row in zip(golds, outputs, rows, strict=True):
        assert list(compare_trees(parse_tree(gold), parse_tree(output))) == list(map(int, row[5:11])), row[0]
    summary = {"f1": 74.23, "recall": 73.96, "exact_match": 11.63, "crossing": 2.48, "tagging": 93.08}
    found = score("\n".join(golds), *outputs)
    assert {name: round(found[name], 2) for name in summary} == summary


def test_raw_treebank_trees_score_like_the_cleaned_ones_that_evalb_got(evalb_oracle, corpora):
    from harness.data.datasheets import get_datasheet
    from harness.data.examples import read_split
    from harness.tasks import get_task

    test = read_split(get_task("parse"), get_datasheet("ptb-sample"), "test", corpora).cases
    short = [case for case in test if len(case.input) <= 40]
    assert round(scores("parse", short, (evalb_oracle / "ptb.tst").read_text().splitlines())["f1"], 2) == 74.23
