"""Hugging Face's tokenizers, on characters and with words cut at spaces alone, like the other subword models."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from harness.protocol import Example, Unavailable, Unknown

try:
    from tokenizers import Tokenizer, models, pre_tokenizers, trainers
except ImportError:
    raise Unavailable('tokenizers 1.0 cannot train a model. Run: pip install "tokenizers<1"') from None

_UNK = "[UNK]"


@dataclass
class _Model:
    vocab_size: int = 8000

    def fit(self, examples: Sequence[Example[str, None]]) -> None:
        """Learn a vocabulary from the sentences of `examples`."""
        texts = [example.input for example in examples]
        self._tokeniser, trainer = self._set_up(texts)
        self._tokeniser.train_from_iterator(texts, trainer)
        self._tokeniser.encode_special_tokens = True  # "[UNK]" in the text is only text
        self._unknown = self._tokeniser.token_to_id(_UNK)
        self._pieces = {number: self._spell(piece) for piece, number in self._tokeniser.get_vocab().items()}

    def predict(self, sentences: Sequence[str]) -> list[list[str]]:
        """The pieces of each sentence. A piece outside the vocabulary is an `Unknown`."""
        encoded = (encoding.ids for encoding in self._tokeniser.encode_batch_fast(sentences))
        return [
            self._mark_unknown(sentence) if self._unknown in ids else [self._pieces[each] for each in ids]
            for sentence, ids in zip(sentences, encoded, strict=True)
        ]

    def facts(self) -> dict[str, float]:
        """The number of pieces that were learned, as `vocabulary_size`."""
        return {"vocabulary_size": len(self._pieces)}

    def _mark_unknown(self, sentence: str) -> list[str]:
        encoding = self._tokeniser.encode(sentence)
        return [
            self._lost(sentence, *span) if each == self._unknown else self._pieces[each]
            for each, span in zip(encoding.ids, encoding.offsets, strict=True)
        ]

    def _set_up(self, texts: list[str]) -> tuple[Any, Any]:
        """An untrained tokeniser for `texts`, and its trainer."""
        raise NotImplementedError

    def _spell(self, piece: str) -> str:
        """A piece of the library's vocabulary, as the harness expects it to be written."""
        return piece

    def _lost(self, sentence: str, start: int, end: int) -> Unknown:
        """The piece that stands for the unknown text from `start` up to `end`."""
        return Unknown(sentence[start:end])


def _tokeniser(model: Any, pre_tokeniser: Any) -> Any:
    tokeniser = Tokenizer(model)
    tokeniser.pre_tokenizer = pre_tokeniser
    return tokeniser


class BPE(_Model):
    """Hugging Face's byte-pair encoding, on characters. `vocab_size` is how many pieces to learn."""

    def _set_up(self, texts: list[str]) -> tuple[Any, Any]:
        trainer = trainers.BpeTrainer(vocab_size=self.vocab_size, special_tokens=[_UNK], show_progress=False)
        return _tokeniser(models.BPE(unk_token=_UNK), pre_tokenizers.Metaspace()), trainer


class Unigram(_Model):
    """Hugging Face's unigram language model. `vocab_size` is how many pieces to learn."""

    def _set_up(self, texts: list[str]) -> tuple[Any, Any]:
        size = max(self.vocab_size, len({" ", *"".join(texts)}) + 1)  # it raises if the characters do not fit
        trainer = trainers.UnigramTrainer(vocab_size=size, special_tokens=[_UNK], unk_token=_UNK, show_progress=False)
        return _tokeniser(models.Unigram(), pre_tokenizers.Metaspace()), trainer


class WordPiece(_Model):
    """Hugging Face's WordPiece. `vocab_size` is how many pieces to learn.

    A word with one unknown character becomes unknown as a whole. Training breaks ties at random, so figures vary a
    little between runs.
    """

    _CONTINUES = "\0"  # the usual "##" can also be a word's own start

    def _set_up(self, texts: list[str]) -> tuple[Any, Any]:
        shared: dict[str, Any] = {"continuing_subword_prefix": self._CONTINUES}
        trainer = trainers.WordPieceTrainer(
            vocab_size=self.vocab_size, special_tokens=[_UNK], show_progress=False, **shared
        )
        model = models.WordPiece(unk_token=_UNK, max_input_chars_per_word=1000, **shared)
        return _tokeniser(model, pre_tokenizers.WhitespaceSplit()), trainer

    def _spell(self, piece: str) -> str:
        return piece.removeprefix(self._CONTINUES) if piece.startswith(self._CONTINUES) else f" {piece}"

    def _lost(self, sentence: str, start: int, end: int) -> Unknown:
        return Unknown(f" {sentence[start:end]}")
