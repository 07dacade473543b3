"""The libraries' adapters, and how their models are found."""

import base64
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from support import ROOT, STARTER, cli, figures

import nlpbench
from harness.adapters.finding_models import locate_model
from harness.adapters.loading import build, find
from harness.adapters.registry import entries
from harness.data.datasheets import get_datasheet
from harness.data.examples import read_split
from harness.protocol import Unavailable
from harness.tasks._encoded import Encoded
from harness.tasks.encode import TASK

tokenizers = pytest.importorskip("tokenizers")

SMALL = STARTER / "tokeniser"
TEXTS = ["  The cat's  naïve 猫 😀", "x\ty\n\nz ", "It costs 12345."]


def adapter(name, model, **options):
    [entry] = (each for each in entries("encode") if each.name == f"{name}/pretrained")
    if entry.missing():
        pytest.skip(entry.missing())
    return find(entry.target)(Path(locate_model(str(model), entry.model_files).path), **options)


@pytest.mark.parametrize("name", ["tokenizers", "tiktoken", "tokie", "ref"])
def test_each_library_gives_the_ids_the_offsets_and_the_text_of_a_byte_level_model(name):
    encoder, oracle = adapter(name, "starter"), tokenizers.Tokenizer.from_file(str(SMALL / "tokenizer.json"))
    for text, ids in zip(TEXTS, encoder.predict(TEXTS), strict=True):
        expected = oracle.encode(text)
        assert (ids, encoder.offsets(text), encoder.decode(ids)) == (expected.ids, expected.offsets, text)
    assert (encoder.vocabulary_size, encoder.unknown_id) == (500, None)


@pytest.mark.parametrize("name", ["tokenizers", "tiktoken"])
def test_a_vocabulary_beside_its_merges(name, tmp_path):
    oracle = tokenizers.Tokenizer.from_file(str(SMALL / "tokenizer.json"))
    oracle.model.save(str(tmp_path))
    assert adapter(name, tmp_path).predict(TEXTS) == [oracle.encode(text).ids for text in TEXTS]


def test_a_file_of_ranks_needs_its_pattern(tmp_path):
    tokens = [*(bytes([byte]) for byte in range(256)), b"12", b"34"]
    ranks = tmp_path / "own.tiktoken"
    ranks.write_bytes(b"".join(b"%b %d\n" % (base64.b64encode(token), rank) for rank, token in enumerate(tokens)))
    assert adapter("tiktoken", ranks, pattern=r"\d+").predict(["1234"]) == [[256, 257]]
    assert adapter("tiktoken", ranks, pattern="cl100k_base").predict(["1234"]) == [[256, *b"34"]]  # three digits
    with pytest.raises(ValueError, match="pattern="):
        adapter("tiktoken", ranks)


def test_a_cased_wordpiece_vocabulary(tmp_path):
    (tmp_path / "vocab.txt").write_text("[UNK]\n[CLS]\n[SEP]\ncat\nCat\n##s\n")
    assert adapter("tokenizers", tmp_path).predict(["Cats dog"]) == [[3, 5, 0]]
    before = locate_model(str(tmp_path), ["vocab.txt"]).sha256
    (tmp_path / "tokenizer_config.json").write_text('{"do_lower_case": false}')
    assert adapter("tokenizers", tmp_path).predict(["Cats dog"]) == [[4, 5, 0]]
    assert locate_model(str(tmp_path), ["vocab.txt"]).sha256 != before


@pytest.mark.long
def test_tokenizers_1_gives_the_same_count_by_name_and_as_an_object(tokenizers_1, here, monkeypatch):
    """It cannot be installed beside the version that trains, so it runs from a folder of its own."""
    oracle = tokenizers.Tokenizer.from_file(str(SMALL / "tokenizer.json"))
    lines = [TEXTS[0].strip(), TEXTS[2]]
    count = sum(len(oracle.encode(line).ids) for line in lines)
    Path("notes.txt").write_text("\n".join(lines), "utf-8")
    oracle.model.save(str(here))
    oracle.enable_truncation(2)
    oracle.save("short.json")
    Path("own.py").write_text("import tokenizers\nloaded = tokenizers.Tokenizer.from_file('short.json')")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tokenizers_1), str(ROOT)]))
    impls = ["tokenizers/pretrained:model=short.json", "own.py:loaded", "tokenizers/pretrained:model=vocab.json"]
    cli("run", "encode", "--test=notes.txt", "--out=run", *(f"--impl={each}" for each in impls))
    frame = nlpbench.results("run")
    assert [figures(frame, "tokens")[impl] for impl in impls[:2]] == [count, count]
    assert [figures(frame, "round_trip")[impl] for impl in impls[:2]] == [100, 100]
    assert set(frame[frame.impl == impls[2]].status) == {"unavailable"}


def examined(encoder, text):
    return TASK.examiner(encoder)(text, Encoded(encoder.predict([text])[0]))


def test_sentencepiece_places_its_unknown_tokens_in_characters():
    import sentencepiece

    processor = sentencepiece.SentencePieceProcessor(model_file=str(SMALL / "spiece.model"))
    for encoder in (adapter("sentencepiece", "starter"), build(processor, {}, {}, "encode")[0]):
        output = examined(encoder, "the 猫猫 sat")
        assert (output.ids, output.unknown_bytes("the 猫猫 sat"), output.lost) == (
            processor.encode("the 猫猫 sat"),
            6,
            6,
        )


def test_a_byte_level_model_without_a_decoder_loses_nothing():
    bare = tokenizers.Tokenizer.from_file(str(SMALL / "tokenizer.json"))
    bare.decoder = None
    output = examined(build(bare, {}, {}, "encode")[0], "naïve 猫")
    assert (output.lost, output.round_trips) == (0, False)


def test_tokie_works_on_the_calling_thread_alone():
    pytest.importorskip("tokie")
    script = f"""
import time
from impls.extras.tokie import Pretrained
encoder = Pretrained({str(SMALL / "tokenizer.json")!r})
encoder._is_byte_level = False  # the way of the other models, which has the threads
others = time.process_time() - (own := time.thread_time())
encoder.predict(["the cat sat " * 30_000] + ["on the mat " * 50] * 1000)
print((time.process_time() - time.thread_time() - others) / (time.thread_time() - own))
"""
    assert float(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)) < 0.2


@pytest.mark.long
def test_only_the_tokenisers_files_are_downloaded_and_then_they_work_offline(here):
    content, commit, asked = (SMALL / "tokenizer.json").read_bytes(), "a" * 40, []

    class Hub(BaseHTTPRequestHandler):
        def do_HEAD(self):
            asked.append(self.path)
            self.send_response(200 if self.path.endswith("/tokenizer.json") else 404)
            for header in (("X-Repo-Commit", commit), ("ETag", '"e"'), ("Content-Length", str(len(content)))):
                self.send_header(*header)
            self.end_headers()

        def do_GET(self):
            self.do_HEAD()
            self.wfile.write(content)

    Path("a.txt").write_text("The cat sat.")
    row = "tokenizers/pretrained:model=own/small"
    with HTTPServer(("127.0.0.1", 0), Hub) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        online = {name: value for name, value in os.environ.items() if not name.startswith("HF_")}
        online |= {
            "HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}",
            "HF_HOME": str(here),
            "NO_PROXY": "127.0.0.1",
        }
        cli("run", "encode", "--test", "a.txt", "--impl", row, "--out", "first", env=online)
        server.shutdown()
    assert {path.rpartition("/")[2] for path in asked if "/own/small/" in path} == {"tokenizer.json"}
    done = cli("run", "encode", "--test", "a.txt", "--impl", row, "--impl", f"{row}er", "--out", "run", env=online)
    assert dict(nlpbench.results("run")[["impl", "status"]].to_numpy()) == {row: "ok", f"{row}er": "unavailable"}
    assert "cannot be downloaded" in done.stdout
    stored = Path("run/run.json").read_text("utf-8")
    assert commit in stored
    assert str(here) not in stored


@pytest.mark.parametrize(
    ("model", "english", "chinese", "loses_chinese"),
    [
        ("openai-community/gpt2", 23_136, 72_436, False),
        ("google-bert/bert-base-uncased", 22_929, 33_667, True),
        ("google-bert/bert-base-multilingual-cased", 24_392, 33_657, None),
        ("FacebookAI/xlm-roberta-base", 25_881, 25_224, False),
        ("google-t5/t5-small", 25_386, 6_645, True),
    ],
)
def test_the_counts_of_five_models_on_pud(corpora, model, english, chinese, loses_chinese):
    """The counts are those of tokenizers 0.23.3 on each `# text` line."""
    try:
        encoder = adapter("tokenizers", model)
    except Unavailable as reason:
        pytest.skip(str(reason))
    for dataset, expected in (("pud-en", english), ("pud-zh", chinese)):
        texts = [case.input for case in read_split(TASK, get_datasheet(dataset), "test", corpora).cases]
        assert sum(map(len, encoder.predict(texts))) == expected
    if loses_chinese is not None:
        text = "".join(texts[:50])
        assert (examined(encoder, text).lost > len(text.encode()) / 100) == loses_chinese
