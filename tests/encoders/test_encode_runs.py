"""`encode` from end to end, offline, on tokenisers that are trained here."""

import hashlib
import json
from pathlib import Path

import pytest
from support import STARTER, cli, figures, statuses, write

import nlpbench
from harness.analysis.pairs import publishable
from harness.errors import InputError
from harness.results.store import RunFolder
from harness.runner.plan import plan
from harness.runner.request import Request

tokenizers = pytest.importorskip("tokenizers")

ENGLISH = ["the cat sat on the mat", "the <b>dog</b> sat", "a cat and a dog", "The mat"] * 3
RUSSIAN = ["кот сидел на коврике", "собака сидела", "кот и собака", "Коврик"] * 3
BYTES, WORDS = "tokenizers/pretrained:model=bytes.json", "tokenizers/pretrained:model=words.json"


@pytest.fixture
def models(here, monkeypatch):
    """One keeps every byte, and cuts finely. The other has a token for each of a few words, and loses the rest."""
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    monkeypatch.setenv("HF_HUB_CACHE", str(here / "hub"))
    fine = tokenizers.ByteLevelBPETokenizer()
    fine.train_from_iterator(ENGLISH, vocab_size=258, show_progress=False)
    fine.save("bytes.json")
    known = ["[UNK]", *sorted(set(" ".join(ENGLISH + RUSSIAN).split()) - {"и"})]
    coarse = tokenizers.Tokenizer(tokenizers.models.WordLevel({w: n for n, w in enumerate(known)}, unk_token="[UNK]"))
    coarse.pre_tokenizer = tokenizers.pre_tokenizers.WhitespaceSplit()
    coarse.enable_truncation(2)
    coarse.enable_padding(length=9)
    coarse.save("words.json")
    write("text/ru.txt", "\n".join([*RUSSIAN, "и и и"]))
    write("text/en.txt", "\n".join([*ENGLISH, "a a a"]))
    return fine


@pytest.mark.long
def test_parallel_text_from_the_command_line(models):
    done = cli("run", "encode", "--test", "text", "--parallel", "--impl", BYTES, "--impl", WORDS, "--out", "run")
    assert done.returncode == 0
    frame = nlpbench.results("run")
    english, russian = (frame[frame.dataset == name] for name in ("en.txt", "ru.txt"))
    en, ru = (
        sum(len(models.encode(line).ids) for line in Path(f"text/{n}.txt").read_text("utf-8").split("\n"))
        for n in ("en", "ru")
    )
    assert figures(english, "tokens") == {BYTES: en, WORDS: 51}
    assert figures(russian, "cost_against_english") == pytest.approx({BYTES: ru / en, WORDS: (33 + 12) / 51})
    assert figures(english, "inequality")[BYTES] == pytest.approx((ru - en) / (2 * (ru + en)))

    # In Russian the words have the better score, and the smaller inequality, but lose text.
    assert figures(russian, "bytes_per_token")[WORDS] > figures(russian, "bytes_per_token")[BYTES]
    assert figures(english, "inequality")[WORDS] < figures(english, "inequality")[BYTES]
    report = nlpbench.report("run", "md")
    assert f"**encode** on ru.txt (bytes per token) | {BYTES} " in report
    assert f"{BYTES} alone can win" in report
    assert f"**encode** on en.txt (bytes per token) | {WORDS} " in report
    costs = report.partition("cost against en.txt")[2]
    assert costs.index(BYTES) < costs.index(WORDS)
    assert dict(nlpbench.compare("run")[["dataset", "verdict"]].to_numpy()) == {"en.txt": "worse", "ru.txt": "differs"}

    shown = cli("diff", "run", "encode", BYTES, WORDS).stdout
    assert "the│␣cat│␣sat│␣on│␣the│␣mat" in shown
    assert "коврике (14)" in shown
    page = Path("run/report.html").read_text("utf-8")
    assert "<span>␣коврике</span>" in page
    assert "<b>dog" not in page
    assert str(Path.cwd()) not in Path("run/run.json").read_text("utf-8")


@pytest.mark.long
def test_the_gate_catches_other_ids_with_the_same_counts_and_the_cache_does_not_hide_them(models):
    nlpbench.run("encode", test="text/en.txt", impls=[WORDS], out="before")
    nlpbench.check("before", "baseline.toml", update=True)
    assert set(nlpbench.check("before", "baseline.toml").state) == {"same"}
    content = json.loads(Path("words.json").read_bytes())
    vocabulary = content["model"]["vocab"]
    vocabulary["The"], vocabulary["on"] = vocabulary["on"], vocabulary["The"]
    Path("words.json").write_text(json.dumps(content))
    nlpbench.run("encode", test="text/en.txt", impls=[WORDS], out="after")
    done = cli("check", "after", "--baseline", "baseline.toml")
    assert done.returncode == 1
    assert "the ids changed" in done.stdout
    assert "0 worse, 0 better, 6 different" in " ".join(done.stdout.split())
    [row] = json.loads(Path("after/run.json").read_bytes())["boards"][0]["results"]
    assert row["signature"]["options"]["model_sha256"] == hashlib.sha256(Path("words.json").read_bytes()).hexdigest()


@pytest.mark.long
def test_a_model_that_cannot_be_had_or_run_costs_only_its_row(models):
    rows = ["tokenizers/pretrained:model=nobody/nothing", "sentencepiece/pretrained:model=bytes.json"]
    done = cli("run", "encode", "--test", "text/en.txt", "--impl", rows[0], "--impl", rows[1], "--out", "run")
    assert statuses(nlpbench.results("run")) == dict.fromkeys(rows, "unavailable")
    assert "HF_HUB_OFFLINE is set" in done.stdout
    assert "bytes.json: is not a SentencePiece model" in done.stdout
    with pytest.raises(InputError, match="no such file or folder"):
        nlpbench.run("encode", test="text/en.txt", impls=["tokenizers/pretrained:model=absent.json"])


@pytest.mark.long
def test_a_librarys_object_and_a_plain_function(models):
    impls = {"object": tokenizers.Tokenizer.from_file("words.json"), "function": lambda text: [0]}
    frame = nlpbench.run("encode", test="text/en.txt", impls=impls, out="run")
    assert figures(frame, "tokens") == {"object": 51, "function": 13}
    assert "object alone can win" in nlpbench.report("run", "md")


@pytest.mark.parametrize(
    ("russian", "message"),
    [
        ("а\nб\n", r"en\.txt:3: this is example 3, and .*ru\.txt has only 2"),
        ("а\n\nб\nв\n", r"ru\.txt:2: this line is empty"),
    ],
)
def test_misaligned_files_are_refused_whatever_the_limit(here, russian, message):
    write("text/en.txt", "a\nb\nc\n")
    write("text/ru.txt", russian)
    with pytest.raises(InputError, match=message):
        plan(Request(tasks=["encode"], test=Path("text"), parallel=True, limit=1))


def test_english_is_the_base_wherever_it_comes_in_a_folder(here):
    write("text/de.txt", "Hund\n")
    write("text/en.txt", "dog\n")
    planned = plan(Request(tasks=["encode"], test=Path("text"), parallel=True))
    assert [(each.lang, each.lang_source) for each in planned] == [("de", "given"), ("en", "given")]


def test_subwords_counts_the_pieces_of_a_wordpiece_object_as_it_does(here):
    lines = [
        line[9:] for line in (STARTER / "english-test.conllu").read_text("utf-8").split("\n") if line[:9] == "# text = "
    ]
    lines = [line for line in lines if line.isascii()]
    bert = tokenizers.BertWordPieceTokenizer()
    bert.train_from_iterator(lines, vocab_size=600, min_frequency=1, show_progress=False)
    frame = nlpbench.run("subwords", test=write("a.txt", "\n".join(lines)), impls={"bert": bert._tokenizer})
    pieces = sum(len(bert.encode(line, add_special_tokens=False).ids) for line in lines)
    assert figures(frame, "pieces_per_word")["bert"] == pytest.approx(pieces / len(" ".join(lines).split()))


def test_apply_gives_the_ids_and_where_they_are(models):
    expected, found = models.encode("the  cat"), nlpbench.apply("encode", "the  cat", impl=BYTES)
    assert found.text.tolist() == list(map(str, expected.ids))
    assert found.start.tolist() == [start for start, _ in expected.offsets]


@pytest.mark.long
def test_published_pairs_are_of_one_model(models):
    nlpbench.run("encode", test="text/en.txt", impls={"ref/a": BYTES, "ref/b": WORDS, "rival": BYTES}, out="run")
    [pair] = publishable(RunFolder(Path("run"))).benchmarks[0].pairs
    assert (pair.ours.impl, pair.verdict) == ("ref/a", "tied")
