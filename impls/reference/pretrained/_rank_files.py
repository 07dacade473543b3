"""Reads tiktoken's rank files, which have on each line a token's bytes in Base64 and its rank."""

import base64
import re
from pathlib import Path

from impls.reference.pretrained._bytes import BYTE_LETTERS
from impls.reference.pretrained._components import Description
from impls.reference.pretrained._pre_tokenisers import GPT2_PATTERN

_CONTRACTION = "(?i:'s|'t|'re|'ve|'m|'ll|'d)"
_LEAD = r"[^\r\n\p{L}\p{N}]?"
_UPPER, _LOWER = r"[\p{Lu}\p{Lt}\p{Lm}\p{Lo}\p{M}]", r"[\p{Ll}\p{Lm}\p{Lo}\p{M}]"
_SIGNS, _SPACES = r" ?[^\s\p{L}\p{N}]+", r"\s*[\r\n]+|\s+(?!\S)|\s+"

_PATTERNS = {
    "gpt2": GPT2_PATTERN,
    "r50k_base": GPT2_PATTERN,
    "p50k_base": GPT2_PATTERN,
    "cl100k_base": rf"{_CONTRACTION}|{_LEAD}\p{{L}}+|\p{{N}}{{1,3}}|{_SIGNS}[\r\n]*|\s+$|{_SPACES}",
    "o200k_base": rf"{_LEAD}{_UPPER}*{_LOWER}+{_CONTRACTION}?|{_LEAD}{_UPPER}+{_LOWER}*{_CONTRACTION}?"
    rf"|\p{{N}}{{1,3}}|{_SIGNS}[\r\n/]*|{_SPACES}",
    "llama3": rf"{_CONTRACTION}|{_LEAD}\p{{L}}+|\p{{N}}{{1,3}}|{_SIGNS}[\r\n]*|{_SPACES}",
    "qwen": rf"{_CONTRACTION}|{_LEAD}\p{{L}}+|\p{{N}}|{_SIGNS}[\r\n]*|{_SPACES}",
}
_SIZES = {
    50_256: "r50k_base",
    50_280: "p50k_base",
    100_256: "cl100k_base",
    128_000: "llama3",
    151_643: "qwen",
    199_998: "o200k_base",
}
"""The number of ranks in the file of each encoding."""

_BASE64 = r"(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{4}|[A-Za-z0-9+/]{3}=|[A-Za-z0-9+/]{2}==)|="
_LINE = re.compile(rf"\s*({_BASE64})[ \t]+([0-9]{{1,9}})[ \t]*(?:[\r\n]|$)")
_AS_LETTERS = str.maketrans(dict(enumerate(BYTE_LETTERS)))


def looks_like_ranks(content: str) -> bool:
    """Whether a file begins as a rank file does."""
    return bool(_LINE.match(content[:200]))


def describe_ranks(path: Path, lines: list[str], pattern: str | None) -> Description:
    """The tokeniser of a rank file. With no pattern, the file's name or else its number of ranks tells the encoding."""
    vocabulary = {}
    for number, line in enumerate(lines, 1):
        if found := _LINE.fullmatch(line):
            vocabulary[base64.b64decode(found[1]).decode("latin-1").translate(_AS_LETTERS)] = int(found[2])
        elif line.strip():
            raise ValueError(f"{path}:{number}: expected a token in Base64, a space and a rank, found {line[:40]!r}")
    if pattern is None:
        pattern = path.stem if path.stem in _PATTERNS else _SIZES.get(len(vocabulary))
    if pattern is None or (pattern.isidentifier() and pattern not in _PATTERNS):
        raise ValueError(
            f"{path}: a rank file does not say how to cut text into words. "
            f"Set the option pattern to a regular expression, or to one of {', '.join(_PATTERNS)}"
        )
    words = {"Tiktoken": _PATTERNS.get(pattern, pattern)}
    steps = [
        {"type": "Split", "pattern": words, "behavior": "Removed", "invert": True},
        {"type": "ByteLevel", "add_prefix_space": False, "use_regex": False},
    ]
    return {
        "pre_tokenizer": {"type": "Sequence", "pretokenizers": steps},
        "model": {"type": "Tiktoken", "vocab": vocabulary},
        "decoder": {"type": "ByteLevel"},
    }
