import gzip
import io

import pytest

from harness.errors import InputError
from harness.formats import streaming
from harness.formats.files import TextFile
from harness.formats.lexicons import read_lexicon

LINES = ["plain ASCII first"] * 20 + ["", "Zoë’s café is “naïve”", "end"]


def read(data, encoding=None):
    return [line for batch in streaming.stream_lines(io.BytesIO(data), "f", encoding) for line in batch]


@pytest.mark.parametrize("chunk", [37, 64, 1 << 18])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "gb18030"])
def test_any_encoding_in_chunks_of_any_size(codec, ending, chunk, monkeypatch):
    monkeypatch.setattr(streaming, "_CHUNK", chunk)
    data = ending.join(LINES).encode(codec)
    assert read(data) == read(gzip.compress(data[:100]) + gzip.compress(data[100:])) == LINES


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"one\ntwo\xff", "utf-8", "f:2: byte 0xff is not utf-8"),
        (b"one\ntwo\0three, and a good deal more of it", None, "f:2: found a NUL"),
        (gzip.compress(b"text" * 100, mtime=0)[:-10], None, "cut off"),
        (b"text", "klingon", "no text encoding"),
    ],
)
def test_bad_bytes_are_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        read(data, encoding)


@pytest.mark.parametrize(
    "text",
    [
        "new york 3\n007 2\n",
        "Word\tCount\nnew york\t3\n\n007\t2",
        "new york;1\n007;2\nnew york;2",
        "new york 3 ns\n007 2 m",
    ],
)
def test_lexicons_with_counts(text):
    assert read_lexicon(TextFile("f", text)) == {"new york": 3, "007": 2}


def test_lexicons_without_counts():
    assert read_lexicon(TextFile("f", "new york\nroute 66\nNA\n")) == {"new york": 1, "route 66": 1, "NA": 1}
    with pytest.raises(InputError, match="f:1: the lexicon is empty"):
        read_lexicon(TextFile("f", "\n"))


def test_a_count_that_is_no_number_is_refused():
    with pytest.raises(InputError, match="f:3: expected a word and a count above 0, found 'b' and 'n/a'"):
        read_lexicon(TextFile("f", "count,word\n1,a\nn/a,b\n"))
