"""Hugging Face's byte-level BPE, set up as GPT-2's is and trained on the benchmark's own text."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.protocol import Example, Span, Unavailable

try:
    from tokenizers import Tokenizer, decoders, models, pre_tokenizers, trainers
except ImportError:
    raise Unavailable('tokenizers 1.0 cannot train a model. Run: pip install "tokenizers<1"') from None


@dataclass
class ByteBPE:
    """Learns `vocab_size` tokens, of which 256 are the bytes and none is special."""

    vocab_size: int = 8000

    unknown_id = None

    def __post_init__(self) -> None:
        self.fit([])

    def fit(self, examples: Sequence[Example[str, None]]) -> None:
        """Learn a vocabulary from the texts of `examples`."""
        self._tokeniser = Tokenizer(models.BPE())
        self._tokeniser.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
        self._tokeniser.decoder = decoders.ByteLevel()
        alphabet = pre_tokenizers.ByteLevel.alphabet()
        trainer = trainers.BpeTrainer(vocab_size=self.vocab_size, initial_alphabet=alphabet, show_progress=False)
        self._tokeniser.train_from_iterator([example.input for example in examples], trainer)
        self.vocabulary_size: int = self._tokeniser.get_vocab_size()

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of each text."""
        return [encoding.ids for encoding in self._tokeniser.encode_batch_fast(texts)]

    def offsets(self, text: str) -> list[Span]:
        """The characters of `text` that each of its tokens comes from."""
        return [Span(*span) for span in self._tokeniser.encode(text).offsets]

    def decode(self, ids: Sequence[int]) -> str:
        """The text that `ids` stand for."""
        return str(self._tokeniser.decode(ids))

    def save_tokenizer(self, path: str) -> None:
        """Write the library's `tokenizer.json` to `path`."""
        self._tokeniser.save(path)
