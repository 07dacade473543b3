import pytest
from support import cases

from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.tables import read_parallel

PAIRS = [("words", "word"), ("NA", "na"), ("null", "null"), ("007", "007")]


def read(text):
    return [(case.input, case.gold) for case in cases("stems", text)]


@pytest.mark.parametrize("separator", ["\t", ",", ";", " ", ", "])
@pytest.mark.parametrize("top", ["", "word|stem\n", "Word|Porter_Stem\n", "My stems, by rule\n\nWORD|STEM\n"])
def test_layouts_give_the_same_rows(separator, top):
    text = top + "\n\n".join(map("|".join, PAIRS))
    assert read(text.replace("|", separator)) == PAIRS


def test_a_header_finds_its_columns():
    assert read("word id,stem,word\n1,cat,cats\n,,\n") == [("cats", "cat")]


def test_quotes_are_a_spreadsheets_or_a_word():
    assert read('"a,b","a,"\n"""",x\n') == [("a,b", "a,"), ('"', "x")]
    assert read('"\t"\n"cats"\t"cat"\n') == [('"', '"'), ("cats", "cat")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cats\tcat\ndogs\n", "gold:2: expected 2 columns separated by tabs, found 1"),
        ("cats,cat\ndogs,dog,4\n", "gold:2: expected 2 columns separated by commas, found 3"),
        ("cats,cat\ndogs,\n", "gold:2: the word 'dogs' has no stem"),
    ],
)
def test_malformed_tables_get_their_line_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_parallel_files_keep_blank_lines_and_must_be_equally_long():
    words = TextFile("words", "s\ncats\n")
    assert [row.cells for row in read_parallel([words, TextFile("stems", "\ncat\n")])] == [["s", ""], ["cats", "cat"]]
    with pytest.raises(InputError, match="stems: has 1 lines, but words has 2"):
        list(read_parallel([words, TextFile("stems", "cat\n")]))
