import csv

import pytest
from support import scores

from harness.data.datasheets import dataset_names, get_datasheet
from harness.data.examples import read_outputs, read_split, require_labels
from harness.data.fetch import locate_lexicon
from harness.errors import InputError
from harness.formats.files import read_file
from harness.formats.lexicons import read_lexicon
from harness.protocol import Parse
from harness.tasks import get_task

PARSE = get_task("parse")


def split(task, dataset, name, folder):
    return read_split(get_task(task), get_datasheet(dataset), name, folder)


def test_every_split_names_files_that_its_sheet_has():
    for sheet in filter(lambda each: each.files, map(get_datasheet, dataset_names())):
        names = {file.name for file in sheet.files}
        for each in sheet.splits.values():
            stored = {name for outputs in each.outputs.values() for name in outputs.files.values()}
            for task in sheet.tasks:
                assert set() < set(each.chosen_files(names, task)) <= names >= stored, sheet.name


def test_the_sheets_agree_with_the_manifest_of_the_data_folder(corpora):
    if not (manifest := corpora / "MANIFEST.tsv").exists():
        pytest.skip("the data folder has no MANIFEST.tsv")
    rows = {tuple(row) for row in csv.reader(manifest.read_text("utf-8").splitlines(), delimiter="\t")}
    for sheet in map(get_datasheet, dataset_names()):
        assert {(sheet.folder, each.name, str(each.bytes), each.sha256, each.url) for each in sheet.files} <= rows


@pytest.mark.parametrize(
    ("task", "dataset", "name", "size"),
    [
        ("clean", "wcxb", "train", 372 - 6),
        ("tokens", "tweebank", "test", 1201),
        ("tokens", "ud-fr-sequoia", "test", 456),
        ("tokens", "ud-de-gsd", "train", 799),
        ("tokens", "pud-th", "test", 1000),
        ("parse", "mctb-law", "test", 1000),
    ],
)
def test_splits_have_their_published_sizes(corpora, task, dataset, name, size):
    assert len(split(task, dataset, name, corpora).cases) == size


def test_legal_has_ten_decisions_of_each_court_in_each_split_and_loses_no_sentence(corpora):
    train, test = (split("sentences", "legal", name, corpora).cases for name in ("train", "test"))
    assert [len({case.file for case in cases}) for cases in (train, test, [*train, *test])] == [20, 20, 40]
    assert [sum(len(case.gold) for case in cases) for cases in (train, test)] == [3390 + 2289, 3346 + 1394]


def test_craft_has_a_tree_for_each_sentence_of_its_seven_test_articles(corpora):
    trees, sentences = (split(task, "craft", "test", corpora) for task in ("parse", "tokens"))
    assert trees.documents == sentences.documents
    assert len(set(trees.documents)) == 7


def test_stored_outputs_line_up_with_the_first_200_of_each_domain(corpora):
    sheet = get_datasheet("mctb-sample")
    examples = read_split(PARSE, sheet, "test", corpora)
    assert examples.documents == [domain for domain in range(5) for _ in range(200)]
    outputs = read_outputs(PARSE, sheet, "test", "in-order", corpora)
    found = scores("parse", examples.cases, [Parse(output.tree) for output in outputs])
    assert (found["f1"], found["tagging"]) == (pytest.approx(78.8, abs=0.05), 100)


def test_an_unknown_stored_output_gets_a_suggestion(corpora):
    with pytest.raises(InputError, match="Did you mean in-order"):
        read_outputs(PARSE, get_datasheet("mctb"), "test", "inorder", corpora)


def test_a_word_list_is_found_by_its_name(corpora):
    assert len(read_lexicon(read_file(locate_lexicon("de-frequency")))) == 50_000


def test_a_word_list_is_no_benchmark():
    with pytest.raises(InputError, match="lexicon=de-frequency"):
        require_labels(get_datasheet("de-frequency"), get_task("compounds"))
