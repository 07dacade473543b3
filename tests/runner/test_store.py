import json

import pytest
from support import write

import nlpbench
from harness.formats.writing import write_atomically
from harness.results.store import RunFolder


def run(**options):
    return nlpbench.run(dataset="starter-stems", impls="ref/porter", **options)


@pytest.mark.long
def test_a_second_run_replaces_the_first_and_nothing_else(here):
    run(out="out")
    write("out/predictions/mine.jsonl", "mine")
    run(out="out", limit=3)
    lengths = {path.name: len(path.read_text().splitlines()) for path in (here / "out/predictions").iterdir()}
    assert (lengths.pop("mine.jsonl"), list(lengths.values())) == (1, [3])


def test_files_that_no_run_wrote_are_not_overwritten(here):
    write("report.md", "my thesis")
    with pytest.raises(nlpbench.InputError, match=r"report\.md: is not from a run"):
        run(out=".")
    assert (here / "report.md").read_text() == "my thesis"


def test_two_runs_cannot_share_a_folder(here):
    with RunFolder(here / "out").claim(), pytest.raises(nlpbench.InputError, match="another run is writing"):
        run(out="out")


def test_a_failed_write_leaves_the_old_file(here, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = write("results.csv", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(nlpbench.InputError, match=r"results\.csv: cannot write it: No space"):
        write_atomically(path, "new")
    assert [each.read_text() for each in here.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (json.dumps({"format_version": 99}), "has format version 99"),
        ("[]", "no valid format version"),
        ('{\n"format_version": 1,\n oops', r"run\.json:3: this is not valid JSON"),
    ],
)
def test_a_run_that_cannot_be_read_says_why(here, content, message):
    write("out/run.json", content)
    with pytest.raises(nlpbench.InputError, match=message):
        nlpbench.results("out")
