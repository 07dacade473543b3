"""tokie, a Rust library that runs a `tokenizer.json`."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, cast

from tokie import Tokenizer, TokieError

from harness.protocol import Span, Unavailable
from impls.extras._tokeniser_files import any_has, byte_spans, is_plain_byte_level, read_json, unknown_id

_WORTH_THREADS = "word " * 20_000


class Pretrained:
    """`model` is a `tokenizer.json`. It has offsets only if byte-level, since tokie's are into the normalised text."""

    def __init__(self, model: Path) -> None:
        with _on_one_core():
            try:
                self._tokeniser = cast(Any, Tokenizer.from_json(str(model)))  # its stubs lack a method
            except TokieError as error:
                raise ValueError(f"{model}: tokie cannot load it ({error})") from None
            self._tokeniser.encode_batch_flat([_WORTH_THREADS] * 4, False)
            self._tokeniser.encode(_WORTH_THREADS, False)
        self._tokeniser.no_truncation()
        self._tokeniser.no_padding()
        description = read_json(Path(model))
        self.vocabulary_size: int = self._tokeniser.vocab_size
        self.unknown_id = unknown_id(description)
        self._added = [token["content"] for token in description.get("added_tokens") or ()]
        self._is_byte_level = is_plain_byte_level(description)
        self.offsets = self._byte_offsets if self._is_byte_level else None

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of each of `texts`. `encode_bytes` is the fastest way, where there is nothing to normalise."""
        if self._is_byte_level and not any_has(texts, self._added):
            return list(map(self._tokeniser.encode_bytes, map(str.encode, texts)))
        flat, lengths = self._tokeniser.encode_batch_flat(list(texts), False)
        ids = flat.tolist()
        return [ids[start:end] for start, end in pairwise([0, *lengths.cumsum().tolist()])]

    def decode(self, ids: Sequence[int]) -> str:
        """The text of `ids`."""
        text = self._tokeniser.decode(list(ids))
        return str(self._tokeniser.decode_bytes(list(ids)).decode(errors="replace") if text is None else text)

    def _byte_offsets(self, text: str) -> list[Span]:
        return byte_spans(text, (self._tokeniser.decode_bytes([token]) for token in self.predict([text])[0]))


@contextmanager
def _on_one_core() -> Iterator[None]:
    """tokie has no setting for threads. It counts the cores that it may use once, when it first could use several."""
    if not hasattr(os, "sched_setaffinity"):
        raise Unavailable("tokie cannot be held to one thread on this system, so its speed would not compare.")
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
