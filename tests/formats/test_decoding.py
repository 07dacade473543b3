import gzip
import zipfile

import pytest

from harness.errors import InputError
from harness.formats import decoding
from harness.formats.decoding import decode
from harness.formats.files import read_files

WESTERN = "word\tstem\ncafés\tcafé\n“naïve”\tnaïv\nZoë’s\tzoë\n"
CHINESE = "1\t学生\t_\n2\t与众不同\t_\n3\t。\t_\n"
RUSSIAN = "Вчера вечером мы долго гуляли по городу и говорили о том, что будет дальше.\n" * 3


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"])
@pytest.mark.parametrize("text", [WESTERN, CHINESE])
def test_encodings_and_line_endings_give_the_same_text(text, codec, ending):
    data = text.replace("\n", ending).encode(codec)
    assert decode(data, "f") == decode(gzip.compress(data), "f") == text


@pytest.mark.parametrize(("text", "codec"), [(WESTERN, "cp1252"), (CHINESE, "gb18030"), (RUSSIAN, "cp1251")])
def test_a_guess_is_announced(text, codec, caplog):
    assert decode(text.encode(codec), "f.tsv") == text
    assert f"f.tsv is not UTF-8, so it is read as {codec}" in caplog.text


def test_a_named_encoding_settles_it(caplog):
    assert decode("żółć".encode("cp1250"), "f", "cp1250") == "żółć"
    assert not caplog.text


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (WESTERN.encode() + b"bad\xff\n", None, "f:5: byte 0xff is not utf-8"),
        (b"one\ntwo\0three, and a good deal more of it", None, "f:2: found a NUL"),
        (gzip.compress(b"text" * 100, mtime=0)[:-10], None, "f: the gzip data is damaged"),
        (b"text", "klingon", "no text encoding 'klingon'"),
    ],
)
def test_bad_bytes_are_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(data, "f", encoding)


def test_unpacking_has_a_limit(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_BYTES", 1 << 20)
    with pytest.raises(InputError, match="limit of 1 MB"):
        decode(gzip.compress(b"a" * (2 << 20)), "f")


def test_a_folder_and_a_zip_give_the_same_files(tmp_path):
    members = {"b/2.mrg": "two", "a/1.mrg": "one", ".DS_Store": "\0", "__MACOSX/a/1.mrg": "\0"}
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
        archive.extractall(tmp_path / "all")
    for name in ("all", "all.zip"):
        assert [file.text for file in read_files(tmp_path / name, list)] == ["one", "two"]


def test_a_damaged_zip_is_named(tmp_path):
    (tmp_path / "cut.zip").write_bytes(b"PK\x03\x04 and no more")
    with pytest.raises(InputError, match=r"cut\.zip: cannot unpack"):
        read_files(tmp_path / "cut.zip", list)
