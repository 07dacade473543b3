"""The text of a file or a pipe as it arrives, decoded as whole files are."""

import codecs
import io
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO

from harness.errors import InputError, readable
from harness.formats.decoding import choose_codec, decode, not_text, read_limited, undecodable
from harness.formats.passages import lines

_CHUNK = 1 << 18
_MOST_HELD = 1 << 20


@contextmanager
def open_text(file: Path | None, encoding: str | None, whole: bool = False) -> Iterator[tuple[str, Iterator[str]]]:
    """The name of `file`, and its text in parts of a bounded size. None or `-` is standard input.

    `encoding` is detected if it is None. With `whole`, as for a page, the text comes as one part.
    """
    with ExitStack() as stack:
        if file is None or file == Path("-"):
            name, source = "standard input", sys.stdin.buffer
        else:
            try:
                name, source = readable(file), stack.enter_context(file.open("rb"))
            except OSError as error:
                raise InputError.from_os(file, "read it", error) from None
        yield name, (_all_text if whole else _stream_text)(source, name, encoding)  # type: ignore[arg-type]


@contextmanager
def open_lines(file: Path | None, encoding: str | None) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Like `open_text`, but each part is a list of whole lines."""
    with open_text(file, encoding) as (name, texts):
        yield name, _whole_lines(texts, name)


def stream_lines(stream: io.BufferedIOBase, name: str, encoding: str | None) -> Iterator[list[str]]:
    """The lines of `stream`, which errors call `name`, without their endings, as many at a time as have arrived."""
    return _whole_lines(_stream_text(stream, name, encoding), name)


def in_parts(text: str) -> Iterator[str]:
    """A `text` that is in memory, in parts like those of a file."""
    return (text[start : start + _CHUNK] for start in range(0, len(text), _CHUNK))


def _whole_lines(texts: Iterable[str], name: str) -> Iterator[list[str]]:
    return ([line.text for line in batch] for batch in lines(texts, name, may_cut=False) if batch)


def _all_text(source: IO[bytes], name: str, encoding: str | None) -> Iterator[str]:
    yield decode(read_limited(source, name), name, encoding)


def _stream_text(stream: io.BufferedIOBase, name: str, encoding: str | None) -> Iterator[str]:
    yield from _decode(_chunks(stream, name), name, encoding)


def _chunks(stream: io.BufferedIOBase, name: str) -> Iterator[bytes]:
    chunks = iter(lambda: stream.read1(_CHUNK), b"")
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    return _gunzip(chunks, name) if first.startswith(b"\x1f\x8b") else chunks


def _gunzip(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    member = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while chunk:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(chunk, _CHUNK)
                chunk = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
    except zlib.error as error:
        raise InputError(f"{name}: the gzip data is damaged ({error}).") from None
    if not member.eof:
        raise InputError(f"{name}: the gzip data is cut off.")


def _decode(chunks: Iterable[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Plain ASCII says nothing of the encoding, so the choice waits for the first chunk that does."""
    decoder: codecs.IncrementalDecoder | None = None
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    codec, line, held = "", 1, b""
    for chunk in chain(filter(None, chunks), [b""]):
        is_last, data, held = not chunk, held + chunk, b""
        if decoder is None and (encoding or not data.isascii() or b"\0" in data):
            whole_lines = data if is_last else data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
            if whole_lines.isascii() and b"\0" not in whole_lines and not is_last and len(data) < _MOST_HELD:
                held = data  # the telling bytes may be half a character
                continue
            codec = choose_codec(data if whole_lines.isascii() else whole_lines, name, encoding)
            decoder = codecs.getincrementaldecoder("utf-8-sig" if codec == "utf-8" else codec)()
        try:
            text = newlines.decode(decoder.decode(data, is_last) if decoder else data.decode(), is_last)
        except UnicodeDecodeError as error:
            raise undecodable(error, codec, name, line) from None
        if "\0" in text:
            raise not_text(text, name, line)
        line += text.count("\n")
        yield text
