import json

import pytest

from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.offsets import read_offset_documents
from harness.tasks import get_task


def documents(text, *spans):
    content = {"one": {"text": text, "annotations": [{"start": start, "end": end} for start, end in spans]}}
    return list(read_offset_documents(TextFile("cases.json", json.dumps(content))).values())


def test_white_space_is_collapsed_and_only_a_line_break_between_sentences_ends_a_paragraph():
    text = "ORDER\r\n___\r\nSee  Doe v.\nRoe.  It is so.[1] \nDenied."
    found = get_task("sentences").read("conllu", documents(text, (12, 28), (0, 5), (29, 39), (39, 44), (44, 51)))
    assert [(case.input, case.gold, case.where) for case in found] == [
        ("ORDER", [(0, 5)], "cases.json/one:1"),
        ("See Doe v. Roe. It is so.[1]", [(0, 15), (16, 25), (25, 28)], "cases.json/one:3"),
        ("Denied.", [(0, 7)], "cases.json/one:5"),
    ]


@pytest.mark.parametrize("spans", [[(0, 4), (3, 8)], [(0, 9)], [(4, 2)]])
def test_offsets_that_do_not_fit_are_refused(spans):
    with pytest.raises(InputError, match=r"cases.json:1: in one, the sentence from \d to \d overlaps"):
        documents("No. Yes.", *spans)


def test_a_document_needs_its_annotations():
    with pytest.raises(InputError, match=r"cases.json:1: expected documents .* `annotations`"):
        read_offset_documents(TextFile("cases.json", '{"one": {"text": "No."}}'))
