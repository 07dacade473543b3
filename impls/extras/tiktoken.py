"""OpenAI's tiktoken, with ranks from a model's own files. It downloads nothing."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from unittest.mock import DEFAULT, patch

from tiktoken import Encoding
from tiktoken_ext import openai_public  # type: ignore[import-untyped]

from harness.protocol import Span
from impls.extras._tokeniser_files import any_has, byte_spans, is_plain_byte_level, pre_tokenisers, read_json

_GPT2_PATTERN: str = openai_public.r50k_pat_str  # GPT-2's, as tiktoken rewrote it for speed
_ENCODINGS = {50_256: "r50k_base", 50_280: "p50k_base", 100_256: "cl100k_base", 199_998: "o200k_base"}
"""OpenAI's encodings, by their numbers of ranks."""
_END = "<|endoftext|>"

# GPT-2's alphabet: a byte that Latin-1 can print stands for itself, and the others take the letters from U+0100 on.
_UNPRINTABLE = [*range(0x21), *range(0x7F, 0xA1), 0xAD]
_TO_LATIN_1 = dict(enumerate(_UNPRINTABLE, 0x100))


class Loaded:
    """An `encoding` of the library, as an encoder."""

    unknown_id = None

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._special = encoding, encoding.special_tokens_set
        self.vocabulary_size = encoding.n_vocab

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of each of `texts`. A special token that is written in one is that token, as in the other rows."""
        if any_has(texts, self._special):
            return [self._encoding.encode(text, allowed_special="all") for text in texts]
        return list(map(self._encoding.encode_ordinary, texts))

    def offsets(self, text: str) -> list[Span]:
        """The characters of `text` that each of its ids stands for."""
        return byte_spans(text, self._encoding.decode_tokens_bytes(self.predict([text])[0]))

    def decode(self, ids: Sequence[int]) -> str:
        """The text of `ids`."""
        return self._encoding.decode(ids)


class Pretrained(Loaded):
    """`model` is a byte-level `tokenizer.json`, a `vocab.json` beside its `merges.txt`, or a file of ranks.

    A file of ranks does not say how text is cut into words, so any but OpenAI's needs `pattern`: a regular expression,
    or the name of an encoding such as `cl100k_base`.
    """

    def __init__(self, model: Path, pattern: str | None = None) -> None:
        path = Path(model)
        read = (
            _from_pair if path.name in ("vocab.json", "merges.txt") else _from_json if path.suffix == ".json" else None
        )
        try:
            ranks, special, own_pattern = (read or _from_ranks)(path)
        except (OSError, LookupError, TypeError, UnicodeError) as error:
            raise ValueError(f"{path}: is not a byte-level BPE that tiktoken can run ({error!r})") from None
        if not all(bytes([byte]) in ranks for byte in range(256)):
            raise ValueError(f"{path}: tiktoken needs a token for each of the 256 bytes")
        if not (pattern := _pattern(pattern) or pattern if pattern else own_pattern):
            raise ValueError(f"{path}: does not say how text is cut into words. Add the option pattern=REGEX")
        super().__init__(Encoding(path.name, pat_str=pattern, mergeable_ranks=ranks, special_tokens=special))


_Parts = tuple[dict[bytes, int], dict[str, int], str | None]
"""The ranks, the special tokens, and the pattern if it is known."""


def _from_ranks(path: Path) -> _Parts:
    ranks = {}
    for number, line in enumerate(path.read_bytes().splitlines(), start=1):
        try:
            if line.strip():
                token, rank = line.split()
                ranks[base64.b64decode(token, validate=True)] = int(rank)
        except ValueError:
            raise ValueError(f"{path}:{number}: expected a token in base 64 and its rank") from None
    return ranks, {}, _pattern(_ENCODINGS.get(len(ranks), path.stem))


def _pattern(encoding: str) -> str | None:
    """The pattern of one of OpenAI's encodings. The library gives it only with ranks, which it must not download."""
    if encoding not in openai_public.ENCODING_CONSTRUCTORS:
        return None
    with patch.multiple(openai_public, load_tiktoken_bpe=DEFAULT, data_gym_to_mergeable_bpe_ranks=DEFAULT):
        return str(openai_public.ENCODING_CONSTRUCTORS[encoding]()["pat_str"])


def _from_pair(path: Path) -> _Parts:
    vocabulary = read_json(path.with_name("vocab.json"))
    lines = path.with_name("merges.txt").read_text("utf-8").splitlines()
    special = {_END: vocabulary[_END]} if _END in vocabulary else {}
    merges = [line for line in lines if line and not line.startswith("#version")]
    return _ranks(path, vocabulary, merges, special), special, _GPT2_PATTERN


def _from_json(path: Path) -> _Parts:
    description = read_json(path)
    model, steps = description["model"], pre_tokenisers(description)
    if "merges" not in model or not is_plain_byte_level(description):
        raise ValueError(f"{path}: tiktoken runs only byte-level BPE with no normaliser and no added space")
    patterns = [step["pattern"]["Regex"] for step in steps[:-1]] + [_GPT2_PATTERN] * steps[-1].get("use_regex", True)
    if len(patterns) != 1:
        raise ValueError(f"{path}: tiktoken cuts text by one pattern, and this has {len(patterns)}")
    special = {token["content"]: token["id"] for token in description.get("added_tokens") or ()}
    return _ranks(path, model["vocab"], model["merges"], special), special, patterns[0]


def _ranks(
    path: Path, vocabulary: Mapping[str, int], merges: Iterable[Any], special: Mapping[str, int]
) -> dict[bytes, int]:
    """tiktoken has no list of merges: a token's id is also its merge's rank."""
    made = [vocabulary["".join(merge.split(" ") if isinstance(merge, str) else merge)] for merge in merges]
    if made != sorted(made):
        raise ValueError(f"{path}: its ids are not in the order of its merges, so tiktoken would cut text otherwise")
    ordinary = (token for token in vocabulary if token not in special)
    return {token.translate(_TO_LATIN_1).encode("latin-1"): vocabulary[token] for token in ordinary}
