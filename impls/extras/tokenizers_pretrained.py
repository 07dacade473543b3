"""Hugging Face's tokenizers, on a pretrained vocabulary."""

import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from tokenizers import BertWordPieceTokenizer, ByteLevelBPETokenizer, Tokenizer

from harness.protocol import Span
from impls.extras._tokeniser_files import read_json, unknown_id


class Loaded:
    """A `tokeniser` of the library, as an encoder. Its truncation and padding are turned off."""

    def __init__(self, tokeniser: Any) -> None:
        self._tokeniser = getattr(tokeniser, "_tokenizer", tokeniser)  # the ready-made classes lack the fast method
        self._tokeniser.no_truncation()
        self._tokeniser.no_padding()
        self.vocabulary_size: int = tokeniser.get_vocab_size()

    @cached_property
    def unknown_id(self) -> int | None:
        """The id of the unknown token, if there is one."""
        return unknown_id(json.loads(self._tokeniser.to_str()))

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of each of `texts`, by the library's method that skips the offsets."""
        return [encoding.ids for encoding in self._tokeniser.encode_batch_fast(texts, add_special_tokens=False)]

    def offsets(self, text: str) -> list[Span]:
        """The characters of `text` that each of its ids stands for."""
        return [Span(*span) for span in self._tokeniser.encode(text, add_special_tokens=False).offsets]

    def decode(self, ids: Sequence[int]) -> str:
        """The text of `ids`."""
        return str(self._tokeniser.decode(ids, skip_special_tokens=False))


class Pretrained(Loaded):
    """`model` is a `tokenizer.json`, GPT-2's `vocab.json` beside its `merges.txt`, or BERT's `vocab.txt`."""

    def __init__(self, model: Path) -> None:
        try:
            tokeniser = _load(Path(model))
        except Exception as error:  # the library raises nothing narrower
            raise ValueError(f"{model}: tokenizers cannot load it ({error})") from None
        super().__init__(tokeniser)


def _load(path: Path) -> Any:
    if path.name in ("vocab.json", "merges.txt"):
        tokeniser = ByteLevelBPETokenizer(str(path.with_name("vocab.json")), str(path.with_name("merges.txt")))
        tokeniser.add_special_tokens([each for each in ["<|endoftext|>"] if tokeniser.token_to_id(each) is not None])
        return tokeniser
    if path.suffix == ".txt":
        file = path.with_name("tokenizer_config.json")
        settings = read_json(file) if file.is_file() else {}
        return BertWordPieceTokenizer(
            str(path),
            lowercase=settings.get("do_lower_case", True),
            strip_accents=settings.get("strip_accents"),
            handle_chinese_chars=settings.get("tokenize_chinese_chars", True),
        )
    return Tokenizer.from_file(str(path))
