"""Bytes to text, for every reader: gzip, byte-order marks, legacy encodings and line endings."""

import codecs
import gzip
import io
import logging
import re
import zlib
from typing import IO

from harness.errors import InputError
from harness.formats.languages import expected_language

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
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def read_limited(stream: IO[bytes] | gzip.GzipFile, name: str) -> bytes:
    """All the bytes of `stream`, the file `name`. Raises `InputError` if they are more than `MAX_BYTES`."""
    content = io.BytesIO()
    while chunk := stream.read(_SAMPLE):
        content.write(chunk)
        require_small(content.tell(), name)
    return content.getvalue()


def require_small(size: int, name: str) -> None:
    """Raise `InputError` if `size`, that of the file `name` in bytes, is over `MAX_BYTES`."""
    if size > MAX_BYTES:
        raise InputError(f"{name}: holds more than the limit of {MAX_BYTES >> 20:,} MB. Split it.")


def too_long(name: str, line: int) -> InputError:
    """The error for a `line` of the file `name` that is longer than `MAX_LINE`."""
    return InputError.at(name, line, f"the line is longer than the limit of {MAX_LINE:,} characters. Break it up.")


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    r"""The text of `data`, the bytes of the file `name`, with `\n` for every line ending.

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
    """The codec for `data`, the start or all of the file `name`: by its byte-order mark, `encoding`, or a guess.

    The guess favours the code pages of the file's `expected_language`.
    """
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _unmarked_utf16(data) or _detect(data, name)
    try:
        "".encode(codec)
    except LookupError:
        raise InputError(f"There is no text encoding {codec!r}. Try utf-8, cp1252 or gb18030.") from None
    return codec


def undecodable(error: UnicodeDecodeError, codec: str, name: str, first_line: int = 1) -> InputError:
    """The message for `error`, which `codec` met in a part of the file `name` that starts at `first_line`."""
    line = first_line + _unix_lines(error.object[: error.start].decode(codec, "replace")).count("\n")
    cause = f"byte 0x{error.object[error.start]:02x} is not {codec}. Repair the file, or name its --encoding."
    return InputError.at(name, line, cause)


def not_text(text: str, name: str, first_line: int = 1) -> InputError:
    """The error for a NUL character in `text`, a part of the file `name` that starts at `first_line`."""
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
    from harness.formats.code_pages import guess_code_page  # few files need it, and its patterns take time to compile

    guess = guess_code_page(data, expected_language(name))
    if guess is None:
        return "utf-8"
    log.warning("%s is not UTF-8, so it is read as %s. If that is wrong, give --encoding.", name, guess)
    return guess


def _is_mostly_utf8(data: bytes) -> bool:
    """True of damaged UTF-8 too, which must be refused: any other encoding would garble all of it."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    if not damaged:
        return True
    runs = _NOT_ASCII.findall(text)
    share = damaged / sum(map(len, runs))
    # Two-byte code pages make some valid UTF-8 by chance, but seldom a whole word of it.
    has_sound_words = 2 * sum("\ufffd" not in run for run in runs) >= len(runs)
    return share <= (0.5 if damaged == 1 or has_sound_words else 0.2)
