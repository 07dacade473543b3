"""The decoders of a tokenizer.json. Each rewrites a list of tokens, and the last list is joined into the text."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import groupby

import regex

from impls.reference.pretrained._bytes import BYTE_LETTERS
from impls.reference.pretrained._components import Component, read_sequence
from impls.reference.pretrained._patterns import compile_backtracking, read_pattern, spans
from impls.reference.pretrained._pre_tokenisers import Letter, PrependScheme

_BYTES = {letter: byte for byte, letter in enumerate(BYTE_LETTERS)}
_BYTE_TOKEN = re.compile("<0x[0-9A-Fa-f]{2}>")
_CLEAN_UP = {
    " .": ".", " ?": "?", " !": "!", " ,": ",", " ' ": "'", " n't": "n't", " 'm": "'m",
    " do not": " don't", " 's": "'s", " 've": "'ve", " 're": "'re",
}  # fmt: skip


def read_decoder(description: object) -> Callable[[list[str]], str]:
    """The function from tokens to text for the "decoder" of a tokenizer.json. With none, spaces join the tokens."""
    decoders = list(read_sequence("decoder", _Decoder, description, "decoders"))

    def decode(tokens: list[str]) -> str:
        for decoder in decoders:
            tokens = decoder.rewrite(tokens)
        return "".join(tokens)

    return " ".join if description is None else decode


class _Decoder(Component):
    def rewrite(self, tokens: list[str]) -> list[str]:
        raise NotImplementedError


class ByteLevel(_Decoder):
    """Reads the letters as bytes of UTF-8. A token with a letter that is no byte stands for itself."""

    add_prefix_space: bool = True
    trim_offsets: bool = True
    use_regex: bool = True

    def rewrite(self, tokens: list[str]) -> list[str]:
        return [b"".join(map(_as_bytes, tokens)).decode(errors="replace")]


class ByteFallback(_Decoder):
    """Reads a run of tokens such as <0xC3> as UTF-8. If it is not valid, each becomes U+FFFD."""

    def rewrite(self, tokens: list[str]) -> list[str]:
        rewritten: list[str] = []
        for are_bytes, run in groupby(tokens, lambda token: bool(_BYTE_TOKEN.fullmatch(token))):
            if not are_bytes:
                rewritten += run
                continue
            encoded = bytes(int(token[3:5], 16) for token in run)
            try:
                rewritten.append(encoded.decode())
            except UnicodeDecodeError:
                rewritten += "\ufffd" * len(encoded)
        return rewritten


class WordPiece(_Decoder):
    """Joins a token that has the prefix to the one before it, and puts a space before any other."""

    prefix: str = "##"
    cleanup: bool = True

    def rewrite(self, tokens: list[str]) -> list[str]:
        rest = [
            token.removeprefix(self.prefix) if token.startswith(self.prefix) else f" {token}" for token in tokens[1:]
        ]
        return [_clean_up(token) if self.cleanup else token for token in tokens[:1] + rest]


class Metaspace(_Decoder):
    """Turns the mark back into a space, but drops it from the first token if it may have been put there."""

    replacement: Letter = "▁"
    prepend_scheme: PrependScheme = "always"
    split: bool = True
    add_prefix_space: bool | None = None
    str_rep: str | None = None

    def rewrite(self, tokens: list[str]) -> list[str]:
        first = " " if self.prepend_scheme == "never" or self.add_prefix_space is False else ""
        return [token.replace(self.replacement, " " if number else first) for number, token in enumerate(tokens)]


class BPEDecoder(_Decoder):
    """Turns the suffix that ends a word into a space, except in the last token."""

    suffix: str = "</w>"

    def rewrite(self, tokens: list[str]) -> list[str]:
        return [token.replace(self.suffix, " " * (number < len(tokens))) for number, token in enumerate(tokens, 1)]


class CTC(_Decoder):
    """Drops repeats and padding, as the output of a speech recogniser needs."""

    pad_token: str = "<pad>"
    word_delimiter_token: str = "|"
    cleanup: bool = True

    def rewrite(self, tokens: list[str]) -> list[str]:
        tokens = [token.replace(self.pad_token, "") for token, _ in groupby(tokens)]
        if self.cleanup:
            tokens = [_clean_up(token).replace(self.word_delimiter_token, " ") for token in tokens]
        return [token for token in tokens if token]


class Fuse(_Decoder):
    """Joins all the tokens into one."""

    def rewrite(self, tokens: list[str]) -> list[str]:
        return ["".join(tokens)]


class Strip(_Decoder):
    """Takes up to `start` copies of a letter off the start of each token, and up to `stop` off its end."""

    content: Letter
    start: int
    stop: int

    def rewrite(self, tokens: list[str]) -> list[str]:
        return list(map(self._stripped, tokens))

    def _stripped(self, token: str) -> str:
        start = min(self.start, len(token) - len(token.lstrip(self.content)))
        return token[start : max(len(token) - self.stop, len(token.rstrip(self.content)))]


class Replace(_Decoder, dict=True):
    """Writes a string in place of each match of a pattern."""

    pattern: dict[str, str]
    content: str

    def __post_init__(self) -> None:
        self.rewrite([""])  # so that a bad pattern is refused when the file is read

    @cached_property
    def _compiled(self) -> regex.Pattern[str]:
        return compile_backtracking(read_pattern(self.pattern))

    def rewrite(self, tokens: list[str]) -> list[str]:
        return list(map(self._replaced, tokens))

    def _replaced(self, token: str) -> str:
        bounds = [0, *(bound for span in spans(self._compiled, token) for bound in span), len(token)]
        return self.content.join(token[start:end] for start, end in zip(bounds[::2], bounds[1::2], strict=True))


def _as_bytes(token: str) -> bytes:
    try:
        return bytes(map(_BYTES.__getitem__, token))
    except KeyError:
        return token.encode()


def _clean_up(token: str) -> str:
    for spaced, joined in _CLEAN_UP.items():
        token = token.replace(spaced, joined)
    return token
