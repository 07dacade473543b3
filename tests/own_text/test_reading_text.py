"""The user's text, however it is saved, as each task's inputs."""

import csv
import json
from pathlib import Path

import pandas as pd
import pytest
from support import conllu, write

from harness.api.running import _text_source
from harness.errors import InputError
from harness.runner.plan import plan
from harness.runner.request import Request

pytestmark = pytest.mark.usefixtures("here")

TEXTS = ['Zoë said "no, thanks"; we left.', "A heading\n\nFirst line\nand second.", "=1+1, <b>café</b>"]


def planned(task, text, **arguments):
    source = Path(text) if isinstance(text, str) else _text_source(text)
    [benchmark] = plan(Request(tasks=[task], text=source, **{"impls": [len], **arguments}))
    return benchmark


def inputs(task, text, **arguments):
    return [case.input for case in planned(task, text, **arguments).test.cases]


def table(name, encoding="utf-8", **dialect):
    with Path(name).open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows([("id", "review"), *enumerate(TEXTS), (3, "")])
    return name


@pytest.mark.parametrize(
    "source",
    [
        lambda: table("a.csv"),
        lambda: table("a.csv", "utf-8-sig", delimiter=";", quoting=csv.QUOTE_ALL),
        lambda: table("a.tsv", "utf-16", delimiter="\t", lineterminator="\n"),
        lambda: str(write("a.jsonl", "\n".join(json.dumps({"review": text}) for text in [*TEXTS, None]))),
        lambda: pd.DataFrame({"id": range(4), "review": [*TEXTS, None]}),
    ],
)
def test_a_column_gives_the_same_inputs_in_any_container(source):
    assert inputs("sentences", source(), columns="text=review") == [
        TEXTS[0],
        "A heading",
        "First line and second.",
        TEXTS[2],
    ]
    lines = [TEXTS[0], "A heading", "First line", "and second.", TEXTS[2]]
    assert inputs("tokens", source(), columns="text=review") == lines
    assert inputs("encode", source(), columns="text=review") == TEXTS


@pytest.mark.parametrize("given", [TEXTS, pd.Series([*TEXTS, None]), dict(zip("abc", TEXTS, strict=True))])
def test_strings_from_python_keep_their_line_breaks(given):
    assert inputs("encode", given) == TEXTS


@pytest.mark.parametrize("heading", ["text", "review"])
@pytest.mark.parametrize("above", ["", "sep=,\n", "Our reviews of May\n\n"])
def test_a_table_of_one_column_is_not_cut_at_its_spaces_or_commas(heading, above):
    write("a.csv", f'{above}{heading}\nGood value for money\n"Slow, but cheap"\nWould buy again\n')
    assert inputs("tokens", "a.csv", columns=f"text={heading}") == [
        "Good value for money",
        "Slow, but cheap",
        "Would buy again",
    ]


@pytest.mark.parametrize("columns", [None, "text=1"])
def test_a_table_of_one_column_without_a_header_loses_no_word(columns):
    write("a.csv", 'Good value for money\n"Slow, but cheap"\nWould buy again\n')
    assert inputs("tokens", "a.csv", columns=columns) == ["Good value for money", "Slow, but cheap", "Would buy again"]


@pytest.mark.parametrize("line", ["1 cup of flour and two eggs go in a bowl", '{"a": 1} is JSON', "(S (NP a))", "a\tb"])
def test_plain_text_may_start_like_another_format(line):
    write("a.txt", f"{line}\n{line}\n")
    assert inputs("tokens", "a.txt") == [line, line]


@pytest.mark.parametrize("indent", [None, 1])
def test_a_json_list_of_strings_is_a_text_each(indent):
    write("a.json", json.dumps(TEXTS, indent=indent))
    assert inputs("encode", "a.json") == TEXTS


def test_a_folder_gives_its_text_files_in_order_with_their_lines():
    write("texts/b.txt", "\nThird\n")
    write("texts/a.txt", "First\n\n  Second  \n")
    write("texts/empty.txt", "")
    write("texts/README.md", "Notes")
    cases = planned("tokens", "texts").test.cases
    assert [(case.input, case.where) for case in cases] == [
        ("First", "texts/a.txt:1"),
        ("Second", "texts/a.txt:3"),
        ("Third", "texts/b.txt:2"),
    ]


def test_lines_are_paragraphs_unless_they_are_wrapped():
    write("lines.txt", "It broke. I sent it back.\nGreat\nFine. No complaints.\n")
    write("wrapped.txt", "It broke after a week and so\nI sent it back. They sent me\nanother.\n")
    assert inputs("sentences", "lines.txt") == ["It broke. I sent it back.", "Great", "Fine. No complaints."]
    assert "each of its lines" in planned("sentences", "lines.txt").notes[0]
    assert inputs("sentences", "wrapped.txt") == ["It broke after a week and so I sent it back. They sent me another."]


def test_each_task_finds_its_own_inputs():
    write("a.txt", "Cats don't chase cats, 42 times.\n")
    write("tokenised.txt", "It 's -LRB- here .\n")
    write("a.conllu", conllu("Cats purr~ ."))
    assert inputs("stems", "a.txt") == ["cats", "chase", "times"]
    assert inputs("compounds", "a.txt") == ["Cats", "chase", "cats", "times"]
    assert inputs("parse", "a.txt") == [("Cats", "do", "n't", "chase", "cats", ",", "42", "times", ".")]
    assert inputs("parse", "tokenised.txt") == [("It", "'s", "-LRB-", "here", ".")]
    assert inputs("tokens", "a.conllu") == ["Cats purr."]


def test_the_language_is_found_from_the_text():
    assert planned("tokens", ["Кошки спят днём."]).lang == "ru"


def test_without_impls_each_library_has_one_row_that_can_run():
    rows = planned("tokens", ["Some text."], impls=[]).impls
    libraries = [row.label.partition("/")[0] for row in rows]
    assert len(libraries) == len(set(libraries))
    assert {"ref/rules", "nltk/word", "spacy/tokenizer"} <= {row.label for row in rows}
    assert not any(row.entry.learns or row.entry.missing() for row in rows)


@pytest.mark.parametrize(
    ("task", "name", "content", "arguments", "message"),
    [
        ("tokens", "a.txt", " \n\n", {}, "a.txt:1: there is no text"),
        (
            "tokens",
            "a.csv",
            "id,review\n1,Good\n",
            {},
            r"a.csv:1: found no column of text.*'review'.*--columns text=NAME",
        ),
        ("tokens", "a.csv", "id,text\n1,Good\n2,Slow, but cheap\n", {}, "a.csv:3: expected 2 columns, found 3"),
        ("tokens", "a.csv", "id,text\n1,Good\n", {"columns": "text=body"}, "'body', which is not here"),
        ("tokens", "a.csv", "id,review\n1,Good\n", {"columns": "review"}, "--columns text=review"),
        ("tokens", "a.jsonl", '{"text": "a"}\n{"text": ["b"]}\n', {}, "a.jsonl:2: expected text"),
        ("stems", "a.txt", "1 2 3\n", {}, "a.txt:1: found no words"),
        ("clean", "a.txt", "Plain words\n", {}, "a.txt:1: found no HTML"),
        ("retrieval", "a.txt", "Words\n", {}, "retrieval cannot run on raw text"),
        ("tokens", "a.txt", "Words\n", {"test": Path("a.txt")}, "--test is not"),
    ],
)
def test_bad_input_is_refused_with_its_cause(task, name, content, arguments, message):
    with pytest.raises(InputError, match=message):
        planned(task, str(write(name, content)), **arguments)


def test_a_string_from_python_is_a_path_and_says_so():
    with pytest.raises(InputError, match="put it in a list"):
        _text_source("Some text to cut.")
