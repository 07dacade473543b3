"""Hugging Face's tokenizers, on a pretrained vocabulary."""

import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import tokenizers

from harness.protocol import Span, Unavailable
from impls.extras._tokeniser_files import read_json, unknown_id

_COMPILES = hasattr(tokenizers, "CompiledTokenizer")  # from version 1.0, which has no offsets


class Loaded:
    """A `tokeniser` of the library, as an encoder. Its truncation and padding are turned off."""

    def __init__(self, tokeniser: Any) -> None:
        self._source = getattr(tokeniser, "_tokenizer", tokeniser)  # the ready-made classes lack the fast method
        if _COMPILES:
            tokenizers.set_max_threads(1)
            self._source.truncation = self._source.padding = None
            self._tokeniser = self._source.compile()
            self._encode_batch = self._tokeniser.encode_batch
        else:
            self._source.no_truncation()
            self._source.no_padding()
            self._tokeniser = self._source
            self._encode_batch = self._tokeniser.encode_batch_fast
        self.offsets = None if _COMPILES else self._offsets
        self.vocabulary_size: int = self._tokeniser.get_vocab_size()

    @cached_property
    def unknown_id(self) -> int | None:
        """The id of the unknown token, if there is one."""
        return unknown_id(json.loads(self._source.to_str()))

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of each of `texts`, by the library's method that skips the offsets."""
        return [encoding.ids for encoding in self._encode_batch(texts, add_special_tokens=False)]

    def decode(self, ids: Sequence[int]) -> str:
        """The text of `ids`."""
        return str(self._tokeniser.decode(ids, skip_special_tokens=False))

    def _offsets(self, text: str) -> list[Span]:
        return [Span(*span) for span in self._tokeniser.encode(text, add_special_tokens=False).offsets]


class Pretrained(Loaded):
    """`model` is a `tokenizer.json`, GPT-2's `vocab.json` beside its `merges.txt`, or BERT's `vocab.txt`."""

    def __init__(self, model: Path) -> None:
        path = Path(model)
        if _COMPILES and (path.name == "vocab.json" or path.suffix == ".txt"):
            raise Unavailable('tokenizers 1.0 needs a tokenizer.json. Give one, or run: pip install "tokenizers<1"')
        try:
            super().__init__(_load(path))
        except Exception as error:  # the library raises nothing narrower
            raise ValueError(f"{model}: tokenizers cannot load it ({error})") from None


def _load(path: Path) -> Any:
    if path.name in ("vocab.json", "merges.txt"):
        vocabulary, merges = path.with_name("vocab.json"), path.with_name("merges.txt")
        tokeniser = tokenizers.ByteLevelBPETokenizer(str(vocabulary), str(merges))
        tokeniser.add_special_tokens([each for each in ["<|endoftext|>"] if tokeniser.token_to_id(each) is not None])
        return tokeniser
    if path.suffix == ".txt":
        file = path.with_name("tokenizer_config.json")
        settings = read_json(file) if file.is_file() else {}
        return tokenizers.BertWordPieceTokenizer(
            str(path),
            lowercase=settings.get("do_lower_case", True),
            strip_accents=settings.get("strip_accents"),
            handle_chinese_chars=settings.get("tokenize_chinese_chars", True),
        )
    return tokenizers.Tokenizer.from_file(str(path))
