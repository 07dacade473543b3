"""`apply` and `stats` on other scripts, on very long lines, and with control characters."""

import io
import json
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli, write

import nlpbench
from harness.cli import applying
from harness.cli.streams import write_all
from harness.formats import passages

pytestmark = pytest.mark.usefixtures("here")

LONG = "The geese were flying over Dr. Li's garden. They didn't stop there! " * 12
WRAPPED = "孩子们都喜欢到图书\n馆看书。明天还\n要去。\n"


def output(capsys, task, text, **options):
    applying.apply(task, write("in.txt", text), **options)
    return capsys.readouterr().out


def counts(text, **options):
    return nlpbench.stats(write("in.txt", text), **options).set_index("statistic").value.dropna().to_dict()


@given(st.text("ab. \n。文", max_size=80), st.integers(1, 30))
def test_passages_spell_the_text_however_it_arrives(text, size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passages, "LONGEST", 6)
        for cutter in (passages.lines, passages.paragraphs):
            parts = [text[start : start + size] for start in range(0, len(text), size)]
            found = [each for batch in cutter(parts, "f") for each in batch]
            assert found == [each for batch in cutter([text], "f") for each in batch]
            assert "".join("".join(each.text for each in found).split()) == "".join(text.split())
            assert all(text.startswith(each.text, each.offset) for each in found)
            assert all(each.line == 1 + text.count("\n", 0, each.offset) for each in found)
            assert not (found and found[-1].cut)


@pytest.mark.parametrize("text", ["word " * 100, "中文" * 250, "line\n" * 100])
def test_passages_are_bounded(text, monkeypatch):
    monkeypatch.setattr(passages, "LONGEST", 20)
    assert max(len(each.text) for batch in passages.paragraphs([text], "f") for each in batch) <= 60


@pytest.mark.long
@pytest.mark.parametrize(
    ("task", "format"),
    [
        *((task, "text") for task in ("tokens", "sentences", "stems", "lemmas", "stopwords", "rules")),
        *((task, "jsonl") for task in ("tokens", "sentences", "rules")),
        ("rules", "conllu"),
    ],
)
def test_a_line_that_is_read_in_parts_gives_the_same_output(task, format, capsys, monkeypatch):
    text = f"Title\n\n{LONG}\n{LONG.replace(' ', chr(10))}\nEnd"
    expected = output(capsys, task, text, format=format)
    monkeypatch.setattr(passages, "LONGEST", 150)
    assert output(capsys, task, text, format=format) == expected


def test_a_sentence_that_is_read_in_parts_is_one_sentence(capsys, monkeypatch):
    monkeypatch.setattr(passages, "LONGEST", 50)
    text = " ".join(["word"] * 100)
    assert output(capsys, "rules", text) == output(capsys, "sentences", text).removesuffix("\n") == f"{text}\n"
    assert [counts(text)[name] for name in ("paragraphs", "sentences", "tokens")] == [1, 1, 100]
    assert set(nlpbench.apply("rules", text).sentence) == {1}


def test_wrapped_lines_of_an_unspaced_script_are_joined(capsys):
    write("zh.py", "import re\ndef split(text):\n    return re.findall('.+?。', text)")
    write("zh.toml", '[[stage]]\ntask = "sentences"\nimpl = "zh.py:split"')
    for task, options in (("sentences", {"impl": "zh.py:split"}), ("zh.toml", {})):
        assert output(capsys, task, WRAPPED, **options).split() == ["孩子们都喜欢到图书馆看书。", "明天还要去。"]
        records = map(json.loads, output(capsys, task, WRAPPED, format="jsonl", **options).splitlines())
        found = [WRAPPED[each["start"] : each["end"]] for record in records for each in record["pieces"]]
        assert found == ["孩子们都喜欢到图书\n馆看书。", "明天还\n要去。"]


def test_the_language_is_inferred_and_announced(caplog):
    assert nlpbench.apply("stems", "книгами", impl="nltk/snowball").text[0] == "книг"
    assert caplog.messages == ["Language: ru, going by the script."]
    assert nlpbench.apply("tokens", "Кошки спят.").text.tolist()[:2] == ["Кошки", "спят"]
    assert nlpbench.stats(write("news.de.txt", "Der Hund")).attrs["language"] == "de"
    with pytest.raises(nlpbench.InputError, match="Spaces do not divide the words of 'zh'"):
        counts("我们今天去北京。他们明天来上海。")


def test_types_are_folded_and_shown_in_lower_case():
    def words(text, lang):
        frame = nlpbench.stats(write("in.txt", text), table="frequencies", lang=lang)
        return dict(zip(frame.word, frame["count"], strict=True))

    assert words("Straße STRASSE", "de") == {"straße": 2}
    assert words("IRMAK ırmak İzmir izmir", "tr") == {"ırmak": 2, "izmir": 2}


def test_only_a_terminal_gets_printable_output(monkeypatch):
    for is_terminal, expected in ((True, "a\ufffd[2J\n"), (False, "a\x1b[2J\n")):
        monkeypatch.setattr(sys, "stdout", out := io.StringIO())
        out.isatty = lambda answer=is_terminal: answer
        write_all(["a\x1b[2J\n"])
        assert out.getvalue() == expected


@pytest.mark.long
@pytest.mark.parametrize(
    ("body", "message"),
    [("bytearray(1 << 60)", "nlpbench ran out of memory."), ("raise ValueError(text)", "ValueError: a\ufffd[2J")],
)
def test_failures_end_in_one_printable_line(body, message):
    write("mine.py", f"def split(text):\n    {body}")
    done = cli("apply", "tokens", "--impl", "mine.py:split", "--lang", "en", input="a\x1b[2J")
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert message in done.stderr
