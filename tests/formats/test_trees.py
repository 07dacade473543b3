import pytest

from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.trees import parse_tree, read_trees


def read(text):
    return [(line, str(tree)) for line, tree in read_trees(TextFile("gold.mrg", text))]


def test_indented_trees_and_trees_on_one_line():
    text = "*x* a notice\n( (S\n    (NP (NN rain) )\n    (VBD fell)) )\n\n(X (A a))(X (B b))"
    assert read(text) == [(2, "( (S (NP (NN rain)) (VBD fell)))"), (6, "(X (A a))"), (6, "(X (B b))")]


def test_words_are_read_as_written():
    assert parse_tree("(S (SYM \\) (NN x) (CD 10\u00a0000) (# #))").words() == ["\\", "x", "10\u00a0000", "#"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (A a))\n(S (A a)\n(S (A a))", "2: the tree that starts here is not closed"),
        ("( (S (A a))\n( (S (A a)))", "1: the tree that starts here is not closed"),
        ("(S (A a)))", r"1: .* a '\)' that closes nothing"),
        ("(S (A a))\nrain fell", "2: .* 'rain' outside any bracket"),
        ("(S\n (NP the rain))", "2: the word 'the' under NP has no tag"),
        ("(S (NP))", r"1: the bracket \(NP\) has no word"),
        ("(X " * 5000 + "a" + ")" * 5000, "1: this tree is nested more than 200 deep"),
    ],
)
def test_malformed_trees_get_their_line_and_cause(text, message):
    with pytest.raises(InputError, match=f"gold.mrg:{message}"):
        read(text)
