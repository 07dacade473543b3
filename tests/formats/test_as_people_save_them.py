"""The same gold data, saved in other ways, gives the same examples."""

import gzip

import pytest

from harness.data.examples import read_own
from harness.errors import InputError
from harness.tasks import get_task

GOLD = {
    "tokens a.conllu": "1\tCafé\t_\t_\t_\t_\t_\t_\t_\t_\n2\tNA\t_\t_\t_\t_\t_\t_\t_\t_\n",
    "tokens a.txt": "The café ca n't open .\nnull 007\n",
    "sentences a.txt": "The café opened.\nWe left.\n\nIt rained.\nHard.\n",
    "parse a.mrg": "(S (NP (NN café)) (VP (VBD fell)))\n",
    "stems a.tsv": "word\tstem\ncafés\tcafé\nNA\tna\n007\t007\n",
    "spelling a.tsv": "misspelling\tcorrection\ncafee\tcafé\nnul\tnull\n",
    "compounds a.tsv": "word\tparts\nCaféhaus\tCafé+haus\nnull\tnull\n",
    "normalise a.tsv": "word\tstandard\nu\tyou\ncafé\tcafé\n\nNA\tNA\n",
    "lm a.txt": "the café\nnull 007\n",
}
SAVED = {
    **{codec: lambda text, codec=codec: text.encode(codec) for codec in ("utf-8-sig", "utf-16", "cp1252", "gb18030")},
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: f"\n\n{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
TABLES = {
    "commas": lambda text: text.replace("\t", ","),
    "semicolons": lambda text: text.replace("\t", ";"),
    "no header": lambda text: text.partition("\n")[2],
    "capitals": lambda text: text.partition("\n")[0].upper() + "\n" + text.partition("\n")[2],
    "a title": lambda text: f"My list\n\n{text}",
}


def read(folder, key, data):
    task, name = key.split()
    (path := folder / f"mes données {name}").write_bytes(data)
    return read_own(get_task(task), path, None).labelled


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("key", GOLD)
def test_any_encoding_and_line_ending(tmp_path, key, way):
    assert read(tmp_path, key, SAVED[way](GOLD[key])) == read(tmp_path, key, GOLD[key].encode())


@pytest.mark.parametrize("way", TABLES)
@pytest.mark.parametrize("key", [key for key in GOLD if key.endswith(".tsv")])
def test_any_table(tmp_path, key, way):
    assert read(tmp_path, key, TABLES[way](GOLD[key]).encode()) == read(tmp_path, key, GOLD[key].encode())


def test_plain_text_gives_the_spans_of_its_sentences_and_tokens(tmp_path):
    assert read(tmp_path, "sentences a.txt", b"Hi.\nGo now.\n") == b'[["Hi. Go now.",[[0,3],[4,11]]]]'
    assert read(tmp_path, "tokens a.txt", b"I ca n't .\n").startswith(b'[["I can\'t.",[[[0,1],[2,4],[4,7],[7,8]]')


def collection(folder, documents, judgements):
    for name, text in {"docs.csv": documents, "queries.tsv": "7\tfish\n", "qrels.csv": judgements}.items():
        (folder / name).write_text(text)
    return read_own(get_task("retrieval"), folder, None)


def test_a_collection_from_a_spreadsheet(tmp_path, caplog):
    found = collection(
        tmp_path, 'id,text\na,"two\n""long"" lines"\nb,a 5" nail\n', "Score;Doc ID;Query ID\n2;a;7\n1;c;7\n"
    )
    assert found.shared == {"a": 'two\n"long" lines', "b": 'a 5" nail'}
    assert found.cases[0].gold == {"a": 2, "c": 1}
    assert "1 of the 2 relevant documents are not in the collection" in caplog.text


def test_a_bad_first_judgement_is_not_taken_for_a_header(tmp_path):
    with pytest.raises(InputError, match=r"qrels\.csv:1: expected a query id"):
        collection(tmp_path, "a,fish\n", "7 0 a n/a\n7 0 b 1\n")
