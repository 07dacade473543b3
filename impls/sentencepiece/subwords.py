"""SentencePiece's BPE and unigram models, with its own normalisation off so that all models see the same text."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from sentencepiece import SentencePieceProcessor, SentencePieceTrainer

from harness.protocol import Example, Unknown


@dataclass
class _Model:
    model_type: ClassVar[str]
    vocab_size: int = 8000
    split_by_script: bool = True

    def fit(self, examples: Sequence[Example[str, None]]) -> None:
        """Learn a vocabulary from the sentences of `examples`. It covers all their characters, whatever its size."""
        texts = [example.input for example in examples]
        alphabet = {" ", *"".join(texts)}
        model = io.BytesIO()
        SentencePieceTrainer.train(
            sentence_iterator=iter(texts),
            model_writer=model,
            model_type=self.model_type,
            # It raises if the size is too small for the characters and <unk>, or too large for the text.
            vocab_size=max(self.vocab_size, len(alphabet) + 1),
            hard_vocab_limit=False,
            character_coverage=1.0,
            split_by_unicode_script=self.split_by_script,
            split_by_number=self.split_by_script,
            bos_id=-1,  # these two would take up places and never be used
            eos_id=-1,
            normalization_rule_name="identity",  # the harness has normalised the text, alike for all
            max_sentence_length=max(4192, *(len(text.encode()) for text in texts)),  # it skips longer ones
            num_threads=1,
            minloglevel=2,
        )
        self._processor = SentencePieceProcessor(model_proto=model.getvalue())
        self._pieces = self._processor.id_to_piece(list(range(self._processor.get_piece_size())))
        self._unknown = self._processor.unk_id()

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The pieces of each sentence, with `▁` for a space. A piece outside the vocabulary is an `Unknown`."""
        encoded = self._processor.encode(list(sentences), num_threads=1)
        return [
            self._mark_unknown(sentence, ids) if self._unknown in ids else [self._pieces[each] for each in ids]
            for sentence, ids in zip(sentences, encoded, strict=True)
        ]

    def _mark_unknown(self, sentence: str, ids: list[int]) -> list[str]:
        """The pieces of `sentence` as strings, with `Unknown` around those whose id in `ids` is the unknown one."""
        pieces = self._processor.encode(sentence, out_type=str)
        return [Unknown(piece) if each == self._unknown else piece for piece, each in zip(pieces, ids, strict=True)]

    def facts(self) -> dict[str, float]:
        """The number of pieces that were learned, as `vocabulary_size`."""
        return {"vocabulary_size": len(self._pieces)}


class BPE(_Model):
    """SentencePiece's byte-pair encoding, on characters. `vocab_size` is how many pieces to learn.

    With `split_by_script`, its default, no piece joins letters to digits, punctuation or another script. Ours may.
    """

    model_type = "bpe"


class Unigram(_Model):
    """SentencePiece's unigram language model. The options are those of `BPE`."""

    model_type = "unigram"
