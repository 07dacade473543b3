"""A user's table of word forms and their lemmas."""

import pytest

import nlpbench
from harness.errors import InputError
from harness.formats.files import read_file
from harness.formats.lexicons import read_lemmas


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "forms.txt").write_bytes(text.encode(encoding))
    return read_lemmas(read_file(tmp_path / "forms.txt"))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Bäume\tBaum\nmeine\tmein\nmeine\tmeinen\nmeine\tmein\n", "utf-8"),
        ("Bäume;Baum\r\nmeine;mein\r\n\r\nmeine;meinen", "utf-16"),
        ("lemma,form,tag\nBaum,Bäume,N\nmein,meine,DET\nmeinen,meine,V\n", "utf-8-sig"),
        ("Bäume Baum\nmeine mein\nmeine meinen\n", "utf-8"),
    ],
)
def test_each_form_gets_all_its_lemmas_however_the_file_is_written(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == {"Bäume": ["Baum"], "meine": ["mein", "meinen"]}


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("cats\tcat\ndogs\tdog\nmice\n", "forms.txt:3: expected 2 columns"),
        ("cats\tcat\ndogs\tdog\n\tmouse\n", "forms.txt:3: expected a word and its lemma"),
        ("form\tlemma\n", "forms.txt:1: the lexicon is empty"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, error):
    with pytest.raises(InputError, match=error):
        read(tmp_path, text)


def test_a_run_takes_the_table_as_an_option(tmp_path):
    lemmas = {letter * 3: letter.join("xyz") for letter in "abcdefghijklmnopqrst"}  # only the table relates them
    rows = [f"1\t{word}\t{lemma}\tX\t_\t_\t0\troot\t_\t_\n\n" for word, lemma in lemmas.items()]
    (tmp_path / "train.conllu").write_text("".join(rows[:15]))
    (tmp_path / "test.conllu").write_text("".join(rows[15:]))
    (tmp_path / "forms.tsv").write_text("".join(f"{word}\t{lemma}\n" for word, lemma in lemmas.items()))
    impls = ["ref/analogy", f"ref/analogy:lexicon={tmp_path / 'forms.tsv'}"]
    files = {"train": tmp_path / "train.conllu", "test": tmp_path / "test.conllu", "out": tmp_path / "run"}
    nlpbench.run("lemmas", impls=impls, lang="fi", **files)
    results = nlpbench.results(tmp_path / "run").query("metric == 'accuracy'").set_index("impl")
    assert results.value[impls].tolist() == [0, 100]
