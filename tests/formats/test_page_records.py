import json

import pytest

from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.notes import collecting_notes
from harness.tasks import get_task

CLEAN = get_task("clean")


def page(name, text, kind=None):
    record = {"ground_truth": {"main_content": text}, "_internal": {"page_type": {"primary": kind}}}
    return [TextFile(f"html/{name}.html", "<p>Words</p>"), TextFile(f"truth/{name}.json", json.dumps(record))]


def test_pages_with_no_main_content_are_left_out_and_counted():
    with collecting_notes() as notes:
        cases = list(CLEAN.read("pages", [*page("a", None), *page("b", "Words"), *page("c", " ")]))
    assert [(case.file, case.gold) for case in cases] == [("html/b.html", "Words")]
    assert list(notes.values()) == ["Pages with no `main_content` are left out: 2 of 3."]
    assert CLEAN.breakdowns(cases, ["Words"]) == {}


def test_the_score_is_broken_down_by_the_type_of_page():
    files = [*page("a", "one", "listing"), *page("b", "two", "forum"), *page("c", "three", "forum")]
    found = CLEAN.breakdowns(list(CLEAN.read("pages", files)), ["one", "two", "wrong"])
    assert found == {"F1 by type (pages)": {"forum (2)": 50, "listing (1)": 100}}


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (page("a", ["Words"]), "truth/a.json:1: expected `main_content` to be the page's text"),
        (page("a", "One") + page("a", "Two"), "truth/a.json:1: another file also gives the text of the page a"),
    ],
)
def test_a_bad_record_is_refused(files, message):
    with pytest.raises(InputError, match=message):
        list(CLEAN.read("pages", files))
