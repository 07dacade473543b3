"""The tokenisers of Hugging Face and SentencePiece as adapters, and an `Encoding` as an output."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from harness.formats.piece_marks import UNKNOWN_TOKENS

TASKS = ("tokens", "subwords", "compounds")

_UNKNOWN = UNKNOWN_TOKENS[0]


@dataclass(frozen=True)
class Segmenter:
    """A function from a text to its pieces, with the size of its vocabulary if that is known."""

    split: Callable[[str], list[str]]
    vocabulary_size: int | None

    def predict(self, texts: Sequence[str]) -> list[list[str]]:
        """The pieces of each of `texts`, without special tokens, and with `[UNK]` for an unknown one."""
        return list(map(self.split, texts))

    def facts(self) -> Mapping[str, float]:
        """The size of the vocabulary."""
        return {"vocabulary_size": self.vocabulary_size} if self.vocabulary_size else {}


def is_tokeniser(thing: object) -> bool:
    """Whether `thing` is a tokeniser of `tokenizers`, `transformers` or `sentencepiece`."""
    return _reader(thing) is not None


def segmenter(tokeniser: object) -> Segmenter:
    """The adapter for a `tokeniser` that `is_tokeniser` accepts."""
    read = _reader(tokeniser)
    assert read is not None
    return read(tokeniser)


def is_encoding(output: Any) -> bool:
    """Whether `output` is an `Encoding` of `tokenizers`, or the `BatchEncoding` that holds one."""
    return hasattr(output, "special_tokens_mask") or bool(getattr(output, "encodings", None))


def from_encoding(output: Any) -> list[str]:
    """The tokens of an `output` that `is_encoding` accepts, without the special ones."""
    encoding = output.encodings[0] if hasattr(output, "encodings") else output
    marked = zip(encoding.tokens, encoding.special_tokens_mask, strict=True)
    return [token for token, is_special in marked if not is_special]


def _reader(thing: object) -> Callable[[Any], Segmenter] | None:
    for attributes, read in (
        (("encode", "id_to_piece", "unk_id"), _sentencepiece),
        (("encode", "to_str", "token_to_id"), _tokenizers),
        (("tokenize", "unk_token"), _transformers),
        (("tokenize", "convert_ids_to_tokens"), _transformers),
    ):
        if not isinstance(thing, type) and all(hasattr(thing, name) for name in attributes):
            return read
    return None


def _sentencepiece(processor: Any) -> Segmenter:
    pieces = [processor.id_to_piece(number) for number in range(processor.get_piece_size())]
    pieces[processor.unk_id()] = _UNKNOWN

    def split(text: str) -> list[str]:
        return [pieces[number] for number in processor.encode(text, out_type=int, add_bos=False, add_eos=False)]

    return Segmenter(split, len(pieces))


def _tokenizers(tokeniser: Any) -> Segmenter:
    model = json.loads(tokeniser.to_str())["model"]
    unknown = tokeniser.token_to_id(model["unk_token"]) if model.get("unk_token") else model.get("unk_id")
    prefix, suffix = model.get("continuing_subword_prefix"), model.get("end_of_word_suffix")

    def spaced(token: str) -> str:
        if suffix and token.endswith(suffix):
            return f"{token.removesuffix(suffix).removeprefix(prefix or '')}</w>"
        if prefix and token.startswith(prefix):
            return token.removeprefix(prefix)
        return f" {token}" if prefix and not suffix else token

    def split(text: str) -> list[str]:
        encoding = tokeniser.encode(text, add_special_tokens=False)
        tokens = zip(encoding.tokens, encoding.ids, encoding.attention_mask, strict=True)
        return [_UNKNOWN if number == unknown else spaced(token) for token, number, is_text in tokens if is_text]

    return Segmenter(split, tokeniser.get_vocab_size())


def _transformers(tokeniser: Any) -> Segmenter:
    if _reader(backend := getattr(tokeniser, "backend_tokenizer", None)) is _tokenizers:
        return _tokenizers(backend)
    unknown = getattr(tokeniser, "unk_token", None)

    def split(text: str) -> list[str]:
        return [_UNKNOWN if token == unknown else token for token in tokeniser.tokenize(text)]

    return Segmenter(split, getattr(tokeniser, "vocab_size", None))
