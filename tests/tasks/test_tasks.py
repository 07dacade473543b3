import math

import pytest
from support import cases, conllu, scores

from harness.errors import BadOutput, InputError
from harness.protocol import Parse, Tree, Unknown
from harness.tasks import get_task


def test_paragraphs_join_their_sentences_as_the_writer_did():
    text = conllu("Hi~ .", "Go~ .~", "Now") + "# newpar\n" + conllu("Bye")
    first, second = cases("sentences", text)
    assert (first.input, second.input) == ("Hi. Go.Now", "Bye")
    assert first.gold == [(0, 3), (4, 7), (7, 10)]


def test_a_worked_f1():
    """Two of three gold words are found among four predicted."""
    found = scores("tokens", cases("tokens", conllu("a bc d")), [["a", "b", "c", "d"]])
    assert (found["precision"], found["recall"], found["f1"]) == pytest.approx((50, 200 / 3, 400 / 7))


def test_subwords_all_get_the_same_normalised_text():
    assert [case.input for case in cases("subwords", "ﬁn  ²…\n\n a\tb\n")] == ["fin 2...", "a b"]


def test_a_run_of_unknown_characters_is_not_one_cheap_piece():
    found = scores("subwords", cases("subwords", "cat ЖЯЮ"), [["▁cat", "▁", Unknown("ЖЯЮ")]])
    assert math.isnan(found.pop("boundary_f1"))
    assert found == {"pieces_per_word": 2.5, "round_trip": 100, "unknown_characters": 50}


def test_pieces_without_their_spaces_make_no_round_trip():
    assert scores("subwords", cases("subwords", "a cat\na cat"), [["a", "cat"], ["a ", "cat "]])["round_trip"] == 50


def test_a_failure_is_no_better_than_any_segmentation():
    [case] = cases("subwords", "a cat")
    assert get_task("subwords").count(case, None).pieces == len("▁a▁cat")


def test_unequal_vocabularies_are_flagged():
    caveats = get_task("subwords").caveats
    assert not caveats({"a": {"vocabulary_size": 500}, "b": {"vocabulary_size": 499}, "c": {}})
    assert "a has 500, b has 62" in caveats({"a": {"vocabulary_size": 500}, "b": {"vocabulary_size": 62}})[0]


@pytest.mark.parametrize(
    ("task", "input", "output", "message"),
    [
        ("tokens", "a cat", "a cat", "expected a list of spans or strings"),
        ("sentences", "Hi.", None, "expected a list of spans or strings"),
        ("subwords", "a cat", ["▁a"], "which is not the input"),
        ("subwords", "a cat", [4, 7], "expected a list of strings"),
        ("stems", "cats", None, "expected a string"),
        ("parse", ("a", "b"), "(S (X a) (X UNK))", "the tree's words are 'a UNK'"),
        ("parse", ("a",), Tree("S", ()), "is not a tree"),
        ("parse", ("a",), Parse(Tree("X", ("a",)), float("nan")), "not a finite number"),
    ],
)
def test_bad_outputs_are_explained(task, input, output, message):
    with pytest.raises(BadOutput, match=message):
        get_task(task).check(input, output)


SIGMORPHON = "undoing\tun @@do @@ing\t110\neasily\teasy @@ly\t010\ncowpat\tcow @@pat\t001\nmist\tmist\t000\n"


def test_morpheme_boundaries_are_scored_where_the_morphemes_spell_the_word():
    """Gold has 2 + 1 boundaries. The pieces have 1 + 1 + 1, of which two are right; *easily* is left out."""
    outputs = [["▁", "undo", "ing"], ["e", "as", "ily"], ["cow", "pat", " "], ["mis", "t"]]
    assert scores("subwords", cases("subwords", SIGMORPHON, "table"), outputs)["boundary_f1"] == pytest.approx(200 / 3)


def test_sigmorphon_gives_its_compounds_and_its_simple_words():
    assert [(case.input, case.gold) for case in cases("compounds", SIGMORPHON)] == [
        ("cowpat", [(0, 3), (3, 6)]),
        ("mist", [(0, 4)]),
    ]


def test_a_linking_element_may_be_kept_or_dropped_and_a_simple_word_must_stay_whole():
    gold = cases("compounds", "Arbeitszimmer,Arbeits+zimmer\nArbeitsplatz,Arbeit Platz\nForelle,Forelle\n")
    found = scores("compounds", gold, [["Arbeit", "Zimmer"], [(0, 7), (7, 12)], ["For", "elle"]])
    assert (found["f1"], found["recall"], found["kept_whole"]) == (80, 100, 0)


def test_a_failure_on_a_simple_word_counts_against_f1():
    [case] = cases("compounds", "Forelle,Forelle")
    assert get_task("compounds").count(case, None)[:3] == (0, 0, 1)


def test_gold_parts_that_are_not_in_the_word_are_refused():
    with pytest.raises(InputError, match="gold:1: the parts 'Schule\\+Bus' are not in 'Schulbus'"):
        cases("compounds", "Schulbus,Schule+Bus")
