import gzip

import pandas as pd
import pytest
from support import cli, write

import nlpbench
from harness.data.datasheets import dataset_names
from harness.tools.stats.laws import fit_power_law

PICNIC = "They picnicked by the pool, then lay back on the grass and looked at the stars."


def stats(*arguments, **options):
    return nlpbench.stats(*arguments, **options).set_index("statistic").value.to_dict()


def test_the_textbooks_tokens_and_types(here):
    file = write("picnic.txt", PICNIC)
    assert [stats(file)[name] for name in ("documents", "sentences", "tokens", "types")] == [1, 1, 16, 14]
    assert stats(file, punctuation=True)["tokens"] == 18


def test_a_folder_in_several_encodings(here):
    write("texts/a.txt", "The cat sat. The cats sit.\n\nCafé")
    (here / "texts/b.txt.gz").write_bytes(gzip.compress("the café\r\n".encode("utf-16")))
    (here / "texts/c.png").write_bytes(b"\x89PNG\0")
    found = stats("texts")
    expected = {"documents": 2, "paragraphs": 3, "sentences": 4, "tokens": 9, "types": 6, "lemmas": 4, "seen_once": 4}
    assert {name: found[name] for name in expected} == expected
    assert stats("texts", keep_case=True)["types"] == 8
    assert stats("texts", pipeline="search")["types"] == 4


def test_heaps_law_is_recovered_from_a_text_that_obeys_it(here):
    words = [f"w{round(4 * number**0.5)}" for number in range(1, 40_000)]
    found = stats(write("text.txt", " ".join(words)), predict=4_000_000)
    assert found["heaps_beta"] == pytest.approx(0.5, abs=0.02)
    assert found["predicted_types"] == pytest.approx(8000, rel=0.1)


def test_a_power_law_through_two_points():
    assert fit_power_law([(6000, 1458), (8000, 1800)]).exponent == pytest.approx(0.732, abs=0.001)
    assert fit_power_law([(1, 1)]) is None


@pytest.mark.long
def test_the_command_writes_the_table_and_the_plots(here):
    done = cli("stats", "-", "--out", "out", "--punctuation", input=f"{PICNIC} = NA")
    table = pd.read_csv("out/frequencies.csv", keep_default_na=False)
    assert "Heaps' law" in done.stdout
    assert list(table.iloc[0][["word", "count", "rank"]]) == ["the", 3, 1]
    assert {"'=", "na"} <= set(table.word)
    assert all((here / f"out/{name}.png").read_bytes().startswith(b"\x89PNG") for name in ("zipf", "heaps"))


@pytest.mark.long
def test_an_empty_file_and_a_missing_one(here):
    assert cli("stats", write("empty.txt", ""), "--out", "out").returncode == 0
    assert cli("stats", "absent.txt").stderr == "absent.txt: there is no such file or folder.\n"


@pytest.mark.parametrize("name", dataset_names())
def test_every_datasheet_answers_the_seven_questions(name):
    answers = nlpbench.available("datasets", name).set_index("question").answer
    questions = ["motivation", "situation", "language variety", "speakers", "collection", "annotation", "distribution"]
    assert (answers[questions] != "not stated").sum() >= 4


@pytest.mark.long
def test_the_ngram_commands(here):
    train = write("train.txt", "a b\na b\n")
    assert cli("ngrams", "sample", "--impl", "ref/mle", "--train", train, "--count", 2).stdout == "a b\na b\n"
    assert "ngram 3=2" in cli("ngrams", "arpa", "--train", train).stdout
