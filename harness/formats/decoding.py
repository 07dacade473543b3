"""Bytes to text, for every reader: gzip, byte-order marks, legacy encodings and line endings."""

import codecs
import gzip
import io
import logging
import re
import zlib
from typing import IO

from harness.errors import InputError

log = logging.getLogger("nlpbench")

MAX_BYTES = 1 << 30
MAX_LINE = 200_000_000

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 1 << 20
_PAGE = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:!doctype|!--|\?xml|html|head|meta|body|title)", re.IGNORECASE)
_DECLARATION = re.compile(
    rb"""<(?:meta[^<>]{0,200}?charset|\?xml[^<>]{0,200}?encoding)\s*=\s*["']?\s*([\w.:-]+)""", re.I
)
_AS_BROWSERS_READ = {"ascii": "cp1252", "iso8859-1": "cp1252", "gb2312": "gb18030", "gbk": "gb18030"}
_AS_BROWSERS_READ |= {"shift_jis": "cp932", "euc_kr": "cp949", "iso8859-9": "cp1254"}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


def read_limited(stream: IO[bytes] | gzip.GzipFile, name: str) -> bytes:
    """All of a stream, unless it holds or unpacks to more than `MAX_BYTES`."""
    content = io.BytesIO()
    while chunk := stream.read(_SAMPLE):
        content.write(chunk)
        require_small(content.tell(), name)
    return content.getvalue()


def require_small(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name}: holds more than the limit of {MAX_BYTES >> 20:,} MB. Split it.")


def too_long(name: str, line: int) -> InputError:
    return InputError.at(name, line, f"the line is longer than the limit of {MAX_LINE:,} characters. Break it up.")


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    r"""The text of a file, with `\n` for every line ending.

    A byte-order mark is trusted first, then `encoding`, then UTF-8, then what a page declares. Anything else is a
    guess, which is announced.

    >>> decode("café\r\n".encode("utf-16"), "menu.txt")
    'café\n'
    """
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(data, name)
    is_page = bool(_PAGE.match(data))
    codec = choose_codec(data, name, encoding or (_declared(data) if is_page else None))
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        if not is_page:
            raise undecodable(error, codec, name) from None
        log.warning("%s It is read as a browser would, with U+FFFD there.", undecodable(error, codec, name))
        text = data.decode(codec, "replace")
    if is_page:
        text = text.replace("\0", "")
    # Files that were joined end to end keep a mark at the start of each part.
    text = _unix_lines(text).removeprefix("\ufeff").replace("\n\ufeff", "\n")
    if "\0" in text:
        raise not_text(text, name)
    if len(text) > MAX_LINE:
        for number, line in enumerate(text.split("\n"), start=1):
            if len(line) > MAX_LINE:
                raise too_long(name, number)
    return text


def choose_codec(data: bytes, name: str, encoding: str | None) -> str:
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _unmarked_utf16(data) or _detect(data, name)
    try:
        "".encode(codec)
    except LookupError:
        raise InputError(f"There is no text encoding {codec!r}. Try utf-8, cp1252 or gb18030.") from None
    return codec


def undecodable(error: UnicodeDecodeError, codec: str, name: str, first_line: int = 1) -> InputError:
    line = first_line + _unix_lines(error.object[: error.start].decode(codec, "replace")).count("\n")
    cause = f"byte 0x{error.object[error.start]:02x} is not {codec}. Repair the file, or name its --encoding."
    return InputError.at(name, line, cause)


def not_text(text: str, name: str, first_line: int = 1) -> InputError:
    line = first_line + text.count("\n", 0, text.index("\0"))
    return InputError.at(name, line, "found a NUL character: this is not text.")


def _unix_lines(text: str) -> str:
    return re.sub(r"\r+\n", "\n", text).replace("\r", "\n") if "\r\n" in text else text.replace("\r", "\n")


def _gunzip(data: bytes, name: str) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return read_limited(stream, name)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip data is damaged or cut off ({error}).") from None


def _declared(page: bytes) -> str | None:
    """The encoding that HTML or XML names, unless the page has plainly been saved again in another since."""
    declaration = _DECLARATION.search(page, 0, _SAMPLE)
    if not declaration or (not page.isascii() and _is_mostly_utf8(page)):
        return None
    try:
        codec = codecs.lookup(declaration[1].decode().removeprefix("x-")).name
        is_like_ascii = b"<meta".decode(codec) == "<meta"
    except (LookupError, ValueError):
        return None
    return _AS_BROWSERS_READ.get(codec, codec) if is_like_ascii and codec != "utf-8" else None


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, the ASCII characters that give a file its structure leave a zero in every other byte."""
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) * 20 < len(data[:_SAMPLE]) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _detect(data: bytes, name: str) -> str:
    if _is_mostly_utf8(data) or b"\0" in data:
        return "utf-8"
    guess = _legacy_encoding(data)
    if guess is None:
        return "utf-8"
    log.warning("%s is not UTF-8, so it is read as %s. If that is wrong, give --encoding.", name, guess)
    return guess


def _is_mostly_utf8(data: bytes) -> bool:
    """True of damaged UTF-8 too, which must be refused: any other encoding would garble all of it."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    return not damaged or damaged * 2 <= len(_NOT_ASCII.findall(text))


def _legacy_encoding(data: bytes) -> str | None:
    """Statistical detectors are unsure of files that are nearly all ASCII, so two clear signs come first."""
    if _is_gb18030(data):
        return "gb18030"
    runs = re.findall(rb"[\x80-\xff]+", data)
    if sum(map(len, runs)) < 2 * len(runs) and _decoded(data, "cp1252") is not None:
        return "cp1252"  # accents and quotes stand alone among ASCII letters
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return best.encoding if best else None


def _is_gb18030(data: bytes) -> bool:
    """Western text that happens to decode gives rare characters, with an ASCII letter as their second byte."""
    characters = _NOT_ASCII.findall(_decoded(data, "gb18030") or "")[:_SAMPLE]
    codes = [character.encode("gb18030") for character in characters]
    common = sum(len(code) == 4 or (0xA1 <= code[0] <= 0xD7 and code[1] >= 0xA1) for code in codes)
    return common > 0.75 * len(codes)


def _decoded(data: bytes, codec: str) -> str | None:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        return None
