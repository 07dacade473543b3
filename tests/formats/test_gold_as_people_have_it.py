"""Gold data in any usual container gives the examples that it means, or is refused by name."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import write

from harness.data.examples import read_own, tasks_for
from harness.errors import InputError
from harness.formats.columns import parse_columns
from harness.formats.containers import object_lines
from harness.formats.files import TextFile
from harness.tasks import get_task

SAMPLES = Path(__file__).parent / "samples"
TEXTS = ["Anna didn't go.", "Dogs bark, loudly."]
TOKENS = [["Anna", "did", "n't", "go", "."], ["Dogs", "bark", ",", "loudly", "."]]
LEMMAS = [["Anna", "do", "not", "go", "."], ["dog", "bark", ",", "loudly", "."]]
OFFSETS = [[[0, 4], [5, 8], [8, 11], [12, 14], [14, 15]], [[0, 4], [5, 9], [9, 10], [11, 17], [17, 18]]]
FRAME = pd.DataFrame({"id": [1, 2], "text": TEXTS, "tokens": TOKENS, "lemmas": LEMMAS, "ner_tags": [[0] * 5] * 2})
SPACED = FRAME.assign(tokens=FRAME.tokens.str.join(" "))[["text", "tokens"]]
LONG = FRAME.explode(["tokens", "lemmas"])[["id", "tokens", "lemmas"]].set_axis(["Sentence #", "Word", "Lemma"], axis=1)


def jsonl(**columns):
    rows = zip(*columns.values(), strict=True)
    return "".join(json.dumps(dict(zip(columns, row, strict=True))) + "\n" for row in rows)


def vertical(row):
    return "\n".join("".join(row.format(word, at) + "\n" for at, word in enumerate(each, 1)) for each in TOKENS)


def objects(**more):
    return [[{"start": start, "end": end, **more} for start, end in each] for each in OFFSETS]


LAYOUTS = {
    "hf.jsonl": FRAME.to_json(orient="records", lines=True),
    "misnamed.txt": FRAME.to_json(orient="records", lines=True),
    **{
        f"{each}.json": FRAME.to_json(orient=each, indent=1)
        for each in ("records", "columns", "split", "index", "table")
    },
    "no-text.jsonl": jsonl(tokens=TOKENS, ner_tags=[["O"] * 5] * 2),
    "lists.jsonl": "\n".join(map(json.dumps, TOKENS)),
    "prodigy.jsonl": jsonl(text=TEXTS, tokens=objects(ws=True), spans=[[{"start": 0, "end": 4}], []]),
    "offsets.jsonl": jsonl(text=TEXTS, tokens=OFFSETS),
    "doccano.jsonl": jsonl(text=TEXTS, label=[[[*span, "TOKEN"] for span in each] for each in OFFSETS]),
    "other-keys.jsonl": jsonl(text=TEXTS, gold=TOKENS),
    "literals.csv": FRAME.to_csv(),
    "literals.tsv": FRAME.to_csv(sep="\t", index=False),
    "numpy.csv": FRAME.assign(tokens=FRAME.tokens.map(np.array)).to_csv(),
    "spaces.csv": SPACED.to_csv(index=False),
    "spaces.txt": SPACED.to_csv(index=False),
    "semicolons.csv": "My data\n" + SPACED.to_csv(index=False, sep=";"),
    "no-header.csv": SPACED.to_csv(index=False, header=False),
    "header.tsv": SPACED.to_csv(index=False, sep="\t"),
    "one-column.csv": SPACED[["tokens"]].to_csv(index=False),
    "long.csv": LONG.to_csv(index=False),
    "a-line.txt": vertical("{}"),
    "tags.tsv": vertical("{}\tO"),
    "headed.tsv": "token\ttag\n" + vertical("{}\tO"),
    "semicolon-tags.txt": vertical("{};O"),
    "quoted-tags.tsv": vertical('"{}"\t"O"'),
    "tags-first.tsv": vertical("O\t{}"),
    "no-header.txt": SPACED.to_csv(index=False, header=False, sep=";"),
    "small-tags.txt": vertical("{} n"),
    "numbered.txt": vertical("{1}\t{0}\tNN"),
    "2003.conll": "-DOCSTART- -X- -X- O\n\n" + vertical("{} NNP B-NP O"),
    "2003.txt": "-DOCSTART- -X- -X- O\n\n" + vertical("{} NNP B-NP O"),
    "slashes.txt": "".join(" ".join(f"{word}/NN" for word in each) + "\n" for each in TOKENS),
    "plus.conllu": "# global.columns = UPOS FORM ID\n"
    + "\n".join(
        f"# text = {text}\n{rows}\n" for text, rows in zip(TEXTS, vertical("X\t{}\t{}").split("\n\n"), strict=True)
    ),
}


def read(task, name, text, columns=None):
    return read_own(get_task(task), TextFile(name, text), None, columns=parse_columns(columns)).cases


def tokens_of(cases):
    return [(case.input, [span.of(case.input) for span in case.gold.words]) for case in cases]


def pairs(cases):
    return [(case.input, case.gold) for case in cases]


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_tokens_sentences_and_words(name):
    assert tokens_of(read("tokens", name, LAYOUTS[name])) == list(zip(TEXTS, TOKENS, strict=True))
    assert pairs(read("sentences", name, LAYOUTS[name])) == [(" ".join(TEXTS), [(0, 15), (16, 34)])]
    assert [list(case.input) for case in read("lm", name, LAYOUTS[name])] == TOKENS
    assert [case.input for case in read("subwords", name, LAYOUTS[name])] == TEXTS


@pytest.mark.parametrize(
    "given",
    [
        FRAME,
        FRAME.assign(tokens=FRAME.tokens.map(np.array)),
        FRAME.to_dict("records"),
        FRAME.to_dict("list"),
        LONG,
        TOKENS,
        list(zip(TEXTS, TOKENS, strict=True)),
        [[(word, "NN") for word in each] for each in TOKENS],
        [" ".join(each) for each in TOKENS],
    ],
)
def test_python_objects(given):
    assert tokens_of(read("tokens", "<test>", object_lines(given, "test"))) == list(zip(TEXTS, TOKENS, strict=True))


@pytest.mark.parametrize("name", ["hf.jsonl", "literals.csv", "long.csv"])
def test_lemmas(name):
    assert [case.gold for case in read("lemmas", name, LAYOUTS[name])] == LEMMAS


def test_hugging_faces_treebanks_list_a_multiword_token_before_its_words():
    text = jsonl(text=["Il va au lac"], tokens=["Il va au à le lac".split()], head=[["2", "0", "None", "5", "5", "2"]])
    assert tokens_of(read("tokens", "a.jsonl", text)) == [("Il va au lac", ["Il", "va", "au", "lac"])]
    assert read("lm", "a.jsonl", text)[0].input == ("Il", "va", "à", "le", "lac")


@pytest.mark.parametrize(
    "sentences",
    [
        {"sentences": ["Hi there", "Go now."]},
        {"sents": [{"start": 1, "end": 9}, {"start": 11, "end": 18}]},
        {"label": [[1, 9, "S"], [11, 18, "S"]]},
        {"sentences": [["Hi", "there"], ["Go", "now", "."]]},
    ],
)
def test_sentences_keep_their_paragraphs_own_white_space(sentences):
    text = json.dumps({"text": " Hi there\n\nGo now.", **sentences})
    assert pairs(read("sentences", "a.json", text)) == [("Hi there\n\nGo now.", [(0, 8), (10, 17)])]


def test_parquet_gets_the_names_of_its_tags_back(tmp_path):
    pyarrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    features = {"upos": {"feature": {"names": ["NOUN", "DET"]}}}
    metadata = {"huggingface": json.dumps({"info": {"features": features}})}
    table = pyarrow.table({"tokens": [["the", "cat"]], "upos": [[1, 0]]}, metadata=metadata)
    parquet.write_table(table, path := tmp_path / "test.parquet")
    assert pairs(read_own(get_task("stopwords"), path, None).cases) == [(("the", "cat"), [True, False])]


@pytest.mark.parametrize("name", ["stems.xlsx", "stems.parquet"])
def test_word_tables_in_other_containers(name, tmp_path):
    if name.endswith("parquet"):
        pytest.importorskip("pyarrow")
    assert pairs(read_own(get_task("stems"), SAMPLES / name, None).cases) == [("cats", "cat"), ("running", "run")]
    (cut := tmp_path / name).write_bytes((SAMPLES / name).read_bytes()[:300])
    with pytest.raises(InputError, match=r"spreadsheet|Parquet file is damaged"):
        read_own(get_task("stems"), cut, None)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("word,lemma\ncats,cat\nran,run\n", None),
        ("My list\nform,pos,lemma\ncats,N,cat\nran,V,run\n", None),
        ("base,word\ncat,cats\nrun,ran\n", None),
        (jsonl(stem=["cat", "run"], word=["cats", "ran"]), None),
        ("Nr,Stamm,Wort\n1,cat,cats\n2,run,ran\n", "word=Wort,stem=stamm"),
        ("cat,N,cats\nrun,V,ran\n", "stem,_,word"),
    ],
)
def test_headers_and_columns_of_word_tables(text, columns):
    assert pairs(read("stems", "a.csv", text, columns)) == [("cats", "cat"), ("ran", "run")]


def test_a_likely_header_is_announced(caplog):
    read("stems", "a.csv", "word,base\ncats,cat\n")
    read("stems", "b.csv", "Wort,Stamm\nKatzen,Katz\nHunde,Hund\n")
    assert "'base' as stem" in caplog.text
    assert "b.csv starts with ['Wort', 'Stamm']" in caplog.text


def test_columns_settle_what_is_unclear():
    text = "a,b,c\n1,Hi!,Hi !\n"
    assert tokens_of(read("tokens", "a.csv", text, "text=b,tokens=c")) == [("Hi!", ["Hi", "!"])]
    assert read("lemmas", "a.txt", "cats NNS cat\nran VBD run\n", "tokens,_,lemmas")[0].gold == ["cat", "run"]
    assert read("lm", "a.tsv", "1\tHi there\n2\tGo now\n", "text=2")[1].input == ("Go", "now")


@pytest.mark.parametrize(
    ("task", "name", "text", "message"),
    [
        ("stems", "a.tsv", "Anna\tB-PER\nleft\tO\n.\tO\n", "a.tsv:1: this has a token and its tags"),
        ("tokens", "a.jsonl", jsonl(text=TEXTS), "found no tokens"),
        ("tokens", "a.jsonl", jsonl(text=TEXTS, label=[[[0, 4, "PER"]], []]), "as those of entities"),
        ("tokens", "a.jsonl", jsonl(text=TEXTS, tokens=[TOKENS[0], ["Dogs"]]), "a.jsonl:2: the tokens leave out"),
        ("tokens", "a.jsonl", jsonl(text=TEXTS, tokens=[TOKENS[0], None]), "a.jsonl:2: this row has no tokens"),
        ("tokens", "a.csv", "review,stars\nGood film,5\n", "--columns"),
        ("tokens", "a.txt", "<?xml version='1.0'?>\n<s>Hi there</s>\n", "HTML or XML"),
        ("sentences", "a.jsonl", jsonl(text=TEXTS), "found no sentences"),
        ("sentences", "a.txt", "Hi\n.\nGo\n.\n", "found no sentences"),
        ("lm", "a.tsv", "1\tHi there\n2\tGo now\n", "found no text"),
        ("lm", "a.tsv", "1\tHi there\n2\tGo now\n3\tSo long\n", "found no text"),
        ("lm", "a.txt", "review,stars\nGood film,5\nBad one,1\n", "found no text"),
        ("lm", "a.txt", "['Hi', 'there']\n['Go']\n", "not valid JSON"),
        ("lemmas", "a.txt", LAYOUTS["2003.txt"], "found no lemmas"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(task, name, text, message):
    with pytest.raises(InputError, match=message):
        read(task, name, text)


@pytest.mark.parametrize(
    "text", ["Hi.\nGo.\nNo!\n", "今天下雨了\n我们在家里\n明天去市场\n", "[1] It is.\nSo.\nIs it?\n"]
)
def test_short_sentences_are_not_taken_for_tokens(text):
    assert len(read("sentences", "a.txt", text)[0].gold) == 3


def test_a_first_token_is_not_taken_for_a_heading():
    assert read("lm", "a.tsv", "Text\tO\nme\tO\n.\tO\n")[0].input == ("Text", "me", ".")


def test_the_columns_choose_the_tasks():
    def names(name, text):
        return {task.name for task in tasks_for(TextFile(name, text), None)}

    assert names("a.tsv", LAYOUTS["tags.tsv"]) == {"sentences", "tokens", "subwords", "lm", "pipeline"}
    assert names("a.jsonl", LAYOUTS["hf.jsonl"]) >= {"tokens", "lemmas", "stems"}
    assert names("a.jsonl", jsonl(word=["cats"], stem=["cat"])) == {"stems"}


def test_a_text_beside_its_tokens_is_read_once():
    text = "I can't go.\tI ca n't go .\n"
    assert read("subwords", "a.txt", text)[0].input == "I can't go."
    assert read("lm", "a.txt", text)[0].input == ("I", "ca", "n't", "go", ".")


def test_trees_and_messages_in_records():
    assert read("parse", "a.jsonl", jsonl(id=[1], tree=["(S (NN rain)\n (VBD fell))"]))[0].input == ("rain", "fell")
    assert pairs(read("normalise", "a.jsonl", jsonl(raw=[["u"]], norm=[["you"]]))) == [(("u",), ["you"])]


def test_what_is_no_word_is_left_out():
    assert [case.input for case in read("lm", "a.txt", "<s> a cat </s>\n<s> go </s>\n")] == [("a", "cat"), ("go",)]
    trees = "( (CODE <P_1>))\n( (IP-MAT (NP-SBJ *pro*) (VBD said) (CP-THT (C 0) (NUM 0))) (ID A,1))\n"
    assert [case.input for case in read("parse", "a.psd", trees)] == [("said", "0")]
    rows = "".join(f"{at}\t{form}" + "\t_" * 8 + "\n" for at, form in enumerate(["We", " ", "left"], 1))
    assert tokens_of(read("tokens", "a.conllu", f"# text = We  left\n{rows}")) == [("We  left", ["We", "left"])]


def test_prose_that_starts_with_a_1_is_not_taken_for_a_treebank(here):
    line = "1 in 5 people say that they would rather walk to work ."
    [case] = read_own(get_task("tokens"), write("gold.txt", f"{line}\n"), None).cases
    assert len(case.gold.words) == 13
