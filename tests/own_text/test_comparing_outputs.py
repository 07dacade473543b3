"""Two outputs side by side, on examples that were worked out by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import conllu

from harness.protocol import Multiword, Parse, Span
from harness.results.disagreements import compare_outputs, side_by_side
from harness.results.outputs import TASKS, view_of
from harness.tasks import all_tasks, get_task
from harness.tasks._encoded import Encoded
from harness.tasks.lemmas import Words
from harness.tasks.spelling import Written

WORDS = ("dogs", "chase", "cats", ".")
FLAT = "(TOP (S (NP (NNS dogs)) (VBP chase) (NP (NNS cats)) (. .)))"
DEEP = "(TOP (S (NP (NNS dogs)) (VP (VB chase) (NP (NNS cats)) (. .))))"
BARE = Parse("(TOP (X (X (X dogs)) (X (X chase) (X cats)) (X .)))", labelled=False)
SAME, STOP = "one two three four five", "full stop after a word"

EXAMPLES = [
    ("tokens", "au bal", [Multiword("au", ("à", "le")), "bal"], ["au", "bal"], (1, 4), ["multiword token"]),
    ("tokens", "I don't go.", "I do n't go .".split(), "I don't go.".split(), (1, 8), ["clitic", STOP]),
    ("sentences", "Dr. No left. Go.", ["Dr.", "No left.", "Go."], ["Dr. No left.", "Go."], (1, 5), ["abbreviation"]),
    ("compounds", "Schulbus", ["Schul", "bus"], ["Schulbus"], (0, 2), ["whole in one, cut in the other"]),
    ("subwords", "a cats", ["▁a", "▁c", "ats"], ["a▁", "ca", "ts▁"], (1, 6), ["cut in different places"]),
    ("encode", "ab", [1, 2, 3], [1, 4], (1, 5), ["other ids"]),
    ("stems", "dying", "dy", "die", (0, 2), ["another ending"]),
    ("stems", "national", "nat", "nation", (0, 2), ["one removes more"]),
    (
        "lemmas",
        Words(("The", "geese", "saw", "us")),
        ["the", "goose", "saw", "we"],
        ["The", "geese", "saw", "I"],
        (1, 8),
        ["case only", "changed by only one", "changed differently"],
    ),
    ("spelling", Written("teh"), ["the", "ten"], ["the", "tea"], (1, 2), []),
    ("normalise", ("u", "ok"), ["you", "ok"], ["u", "ok"], (1, 4), ["changed by only one"]),
    ("stopwords", ("it's", "a", "cat"), [True, True, False], [False, True, False], (2, 6), ["contraction"]),
    (
        "lm",
        ("a", "b"),
        [-1.0, -1.0, -1.0],
        [-1.6, -1.8, -4.0],
        (1, 6),
        ["2 to 10 times as probable", "over 10 times as probable"],
    ),
    ("parse", WORDS, FLAT, DEEP, (3, 7), ["VP bracket", "tag"]),
    ("parse", WORDS, DEEP, BARE, (3, 7), ["bracket"]),
    ("parse", WORDS, FLAT, None, (0, 3), ["no tree from one"]),
    ("clean", "<p>", SAME, f"{SAME}\nLog in", (2, 6), ["short line kept by only one"]),
    ("pipeline", "Go. Don't", conllu("Go~ .", "Do~ n't"), conllu("Go~ . Don't"), (3, 10), ["sentence end", "words"]),
]


def test_every_task_but_retrieval_takes_raw_text_and_has_an_example():
    assert set(TASKS) == {task.name for task in all_tasks()} - {"retrieval"} == {each[0] for each in EXAMPLES}


@pytest.mark.parametrize(("task", "input", "a", "b", "overlap", "kinds"), EXAMPLES)
def test_what_two_outputs_share_and_how_they_differ_in_either_order(task, input, a, b, overlap, kinds):
    a, b = (get_task(task).check(input, each) for each in (a, b))
    for pair in ((a, b), (b, a)):
        compared = compare_outputs(view_of(task), input, *pair)
        assert compared.overlap == overlap
        assert sorted(each.kind for each in compared.differences) == sorted(kinds)
        for each in compared.differences:
            first, second = side_by_side(view_of(task), input, pair, each)
            assert first != second


def test_a_failure_shares_nothing_with_an_output():
    output = get_task("tokens").check("a b", ["a", "b"])
    compared = compare_outputs(view_of("tokens"), "a b", None, output)
    assert (compared.overlap, [each.kind for each in compared.differences]) == ((0, 4), ["no output"])


def test_token_ids_of_two_vocabularies_are_compared_by_their_cuts():
    one, other_ids = Encoded([1, 2], [0, 2], [2, 4]), Encoded([7, 8], [0, 2], [2, 4])
    other_offsets = Encoded([1, 2], [0, 1], [1, 4])
    for other in (other_ids, other_offsets):
        assert compare_outputs(view_of("encode"), "abcd", one, other) == ((2, 4), [])


@given(st.text("ab.'-1", min_size=1, max_size=12), st.sets(st.integers(1, 11)), st.sets(st.integers(1, 11)))
def test_tokens_disagree_exactly_when_their_cuts_do_whichever_comes_first(text, cuts_a, cuts_b):
    edges = [[0, *sorted(cut for cut in cuts if cut < len(text)), len(text)] for cuts in (cuts_a, cuts_b)]
    a, b = (get_task("tokens").check(text, list(map(Span, each, each[1:]))) for each in edges)
    compared = compare_outputs(view_of("tokens"), text, a, b)
    assert compared == compare_outputs(view_of("tokens"), text, b, a)
    assert bool(compared.differences) == (edges[0] != edges[1])
