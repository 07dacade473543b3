import pytest
from support import STARTER, conllu, write

from harness.data.datasheets import dataset_names, get_datasheet
from harness.data.examples import read_own, read_split
from harness.data.suites import read_suite
from harness.errors import InputError
from harness.formats.conllu import read_conllu
from harness.formats.files import read_file
from harness.tasks import get_task

UPOS = set("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split())


def split(task, dataset, name, folder=None):
    return read_split(get_task(task), get_datasheet(dataset), name, folder)


@pytest.mark.parametrize(
    ("task", "dataset", "least"),
    [
        ("tokens", "starter-english", 400),
        ("parse", "starter-trees", 250),
        ("stems", "starter-stems", 300),
        ("tokens", "starter-chinese", 150),
        ("compounds", "starter-german", 200),
    ],
)
def test_starter_data_is_large_enough_and_no_input_repeats(task, dataset, least):
    inputs = [case.input for name in get_datasheet(dataset).splits for case in split(task, dataset, name).cases]
    assert len(set(inputs)) == len(inputs) >= least


def test_starter_words_have_lemmas_and_tags():
    words = [word for path in STARTER.glob("english-*") for each in read_conllu(read_file(path)) for word in each.words]
    assert {word.upos for word in words} == UPOS
    assert all(word.lemma != "_" or word.form == "_" for word in words)


@pytest.mark.parametrize("name", dataset_names())
def test_what_ships_with_us_is_marked_model_labelled(name):
    sheet = get_datasheet(name)
    assert (sheet.labels == "model-labelled") == (not sheet.files)


def test_the_public_splits_have_their_published_sizes(corpora):
    ewt = split("tokens", "ud-ewt", "test", corpora)
    assert (len(set(ewt.documents)), len(ewt.cases)) == (316, 2077)
    assert [sum(len(case.gold[layer]) for case in ewt.cases) for layer in (0, 1)] == [25_094, 24_740]
    sizes = [len(split("parse", "ptb-sample", name, corpora).cases) for name in ("train", "dev", "test")]
    assert sizes == [3068, 328, 518]
    short = split("parse", "ptb-short", "test", corpora).cases
    assert (len(short), max(len(case.input) for case in short)) == (25, 10)
    assert len(split("stems", "snowball-porter", "test", corpora).cases) == 42_603


def test_the_checksum_follows_the_examples_and_not_the_bytes(here):
    (here / "b.csv").write_bytes("Word;Stem\r\ncafés;café\r\n".encode("utf-16"))
    paths = [write("a.tsv", "cafés\tcafé\n"), here / "b.csv", write("c.tsv", "cafés\tcaf\n")]
    first, second, third = (read_own(get_task("stems"), path, None).checksum for path in paths)
    assert first == second != third


def test_a_folder_gives_its_data_files_and_each_is_a_document(here):
    write("gold/README.md", "Not data")
    write("gold/b.conllu", conllu("c"))
    write("gold/a.conllu", conllu("a", "b"))
    examples = read_own(get_task("tokens"), here / "gold", None)
    assert ([case.input for case in examples.cases], examples.documents) == (["a", "b", "c"], [0, 0, 1])


def test_a_file_of_another_format_is_not_read_as_text(here):
    with pytest.raises(
        InputError, match="looks like bracketed trees, but subwords needs CoNLL-U or a word table or plain"
    ):
        read_own(get_task("subwords"), write("gold.txt", "(S (NN rain))"), None)


FIRST = '[[benchmark]]\ntask = "stems"\ndataset = "starter-stems"\n\n[[benchmark]]\ntask = "stems"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIRST + 'datset = "x"', ":7: There is no key 'datset'. Did you mean dataset"),
        (FIRST + 'test = "x"\nlimit = "many"', ":8: Expected `int"),
        (FIRST, ":5: a benchmark needs a `dataset` or a `test` file"),
        (FIRST + "test = x", ":7: this is not valid TOML"),
        ("", ":1: missing the key `benchmark`"),
        ("version = 99\n" + FIRST, ": has format version 99"),
    ],
)
def test_a_bad_suite_gets_its_line_and_cause(here, text, message):
    with pytest.raises(InputError, match=f"suite.toml{message}"):
        read_suite(write("suite.toml", text))
