from pathlib import Path

import pytest
from support import conllu, write

from harness.data.datasheets import dataset_text, get_datasheet
from harness.data.examples import read_split
from harness.errors import InputError
from harness.tasks import get_task

LEMMAS = "1\tDie\tder\tDET\t_\t_\t_\t_\t_\t_\n2\tBären\tBär\tNOUN\t_\t_\t_\t_\t_\t_\n\n"
README = (
    "License: see below\n\n=== Metadata ===\nLicense: CC BY 4.0\nGenre: news wiki\nLemmas: {}\nContributors: B, A\n"
)


def treebank(lemmas="manual native", **files):
    write("UD_German-Own/README.md", README.format(lemmas))
    for part, text in files.items():
        write(f"UD_German-Own/de_own-ud-{part.replace('_', '-')}.conllu", text)
    return get_datasheet("UD_German-Own")


def inputs(sheet, split):
    return [case.input for case in read_split(get_task("tokens"), sheet, split, None).cases]


def test_the_sheet_comes_from_the_names_and_the_readme(here):
    treebank(train_b=conllu("b"), train_a=conllu("a"), dev=conllu("d"), test=LEMMAS)
    sheet = get_datasheet(here / "UD_German-Own")
    assert (sheet.name, sheet.language, sheet.labels) == ("UD_German-Own", "de", "gold")
    assert (sheet.terms, sheet.credit, sheet.caveat) == ("CC BY 4.0", "Annotated by A B", "")
    assert [inputs(sheet, split) for split in sheet.splits] == [["a", "b"], ["d"], ["Die Bären"]]
    assert read_split(get_task("lemmas"), sheet, "test", None).cases[0].where == "UD_German-Own/de_own-ud-test.conllu:1"


def test_without_a_train_file_the_dev_file_is_learned_from(here):
    assert list(treebank(test=LEMMAS).splits) == ["test"]
    sheet = treebank(dev=conllu("d"))
    assert (list(sheet.splits), inputs(sheet, "train")) == (["train", "test"], ["d"])


def test_the_tasks_follow_the_files_and_the_readme(here):
    def tasks(sheet):
        return {"tokens", "lemmas", "stems", "stopwords", "spelling", "parse"}.intersection(sheet.tasks)

    assert tasks(treebank(test=conllu("a b"))) == {"tokens"}
    assert tasks(treebank(test=LEMMAS)) == {"tokens", "lemmas", "stems", "stopwords"}
    assert tasks(treebank("not available")) == {"tokens", "stopwords"}
    assert "a program's output" in treebank("automatic").caveat


def test_files_saved_on_windows_give_the_same(here):
    treebank(test=LEMMAS)
    for path in Path("UD_German-Own").iterdir():
        path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode("utf-16"))
    sheet = get_datasheet("UD_German-Own")
    assert (sheet.terms, inputs(sheet, "test")) == ("CC BY 4.0", ["Die Bären"])


@pytest.mark.parametrize(
    ("files", "dataset", "message"),
    [
        ({"x/en_a-ud-test.conllu": "# a\n" + conllu("_ _ .")}, "x", r"test.conllu:2: .* published without its text"),
        ({"x/en_a-ud-test.conllu": "Hello"}, "x", "test.conllu:1: the file has no words"),
        ({"x/notes.txt": "Hello"}, "x", "x: is not the folder of a Universal Dependencies treebank"),
        ({"x/en_a-ud-test.conllu": "", "x/de_b-ud-test.conllu": ""}, "x", r"several treebanks \(de_b, en_a\)"),
        ({"x.conllu": LEMMAS}, "x.conllu", "x.conllu: is a file. Give it to --test"),
        ({}, "data/UD_X", "UD_X: there is no such folder"),
        ({}, "ud-ew", "Did you mean ud-ewt"),
    ],
)
def test_what_is_no_usable_treebank_says_why(here, files, dataset, message):
    for name, text in files.items():
        write(name, text)
    with pytest.raises(InputError, match=message):
        get_datasheet(dataset)


def test_a_name_wins_over_a_folder_unless_it_is_written_as_a_path(here):
    write("ud-ewt/de_own-ud-test.conllu", LEMMAS)
    write("suites/mine/de_own-ud-test.conllu", LEMMAS)
    given = ["ud-ewt", "./ud-ewt", dataset_text(Path("ud-ewt")), dataset_text("mine", Path("suites"))]
    assert [get_datasheet(each).language for each in given] == ["en", "de", "de", "de"]
