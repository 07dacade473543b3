"""SentencePiece on a pretrained model. Its ids are the file's own, which a model such as XLM-R then renumbers."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sentencepiece import SentencePieceProcessor

from harness.protocol import Span


class Loaded:
    """A SentencePiece `processor`, as an encoder."""

    def __init__(self, processor: SentencePieceProcessor) -> None:
        self._processor: Any = processor  # its methods depend on its version
        self.vocabulary_size: int = processor.get_piece_size()
        self.unknown_id: int = processor.unk_id()

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of each of `texts`."""
        return list(self._processor.encode(list(texts), out_type=int, add_bos=False, add_eos=False, num_threads=1))

    def offsets(self, text: str) -> list[Span]:
        """The characters of `text` that each of its ids stands for."""
        if hasattr(self._processor, "encode_as_offset_mapping"):  # it took the place of the method below
            return [Span(*span) for span in self._processor.encode_as_offset_mapping(text)["offsets"]]
        return [Span(piece.begin, piece.end) for piece in self._processor.encode_as_immutable_proto(text).pieces]

    def decode(self, ids: Sequence[int]) -> str:
        """The text of `ids`."""
        return str(self._processor.decode(list(ids)))


class Pretrained(Loaded):
    """`model` is a SentencePiece model's file, such as `spiece.model`."""

    def __init__(self, model: Path) -> None:
        try:
            processor = SentencePieceProcessor(model_file=str(model))
        except (OSError, RuntimeError):
            raise ValueError(f"{model}: is not a SentencePiece model") from None
        super().__init__(processor)
