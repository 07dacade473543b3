"""The tokeniser of a pretrained language model, read from its files and run by our own segmenters.

A text goes through the steps that a tokenizer.json lists: added tokens are set aside, the rest is normalised and cut
into words, and the model (BPE, WordPiece, unigram or whole words) turns each word into tokens. Each step is a stage
that works on a whole batch at once: start with `_batch.py`, which describes the arrays that the stages hand on.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from harness.protocol import Span
from impls.reference.pretrained._added_tokens import finding_stages, initials, read_added_tokens, spellings
from impls.reference.pretrained._batch import NO_UNKNOWN, TOKEN, Pieces, ends_of_texts, in_batches, run
from impls.reference.pretrained._decoders import read_decoder
from impls.reference.pretrained._files import describe, locate
from impls.reference.pretrained._models import read_model
from impls.reference.pretrained._normalisers import normalising_stages
from impls.reference.pretrained._post_processors import read_post_processors
from impls.reference.pretrained._pre_tokenisers import pre_tokenising_stages

__all__ = ["Pretrained"]

_SECTIONS = {"added_tokens", "normalizer", "pre_tokenizer", "model", "post_processor", "decoder"}
_UNUSED_SECTIONS = {"version", "truncation", "padding"}


class Pretrained:
    """Turns text into the ids that `tokenizers` gives, with no special tokens added, no truncation and no padding.

    `model` is a local tokenizer.json, a vocab.json with a merges.txt beside it, a vocab.txt, one of tiktoken's rank
    files, or a folder that holds one of those. `pattern` says how a rank file's text is cut into words: a regular
    expression, or the name of an encoding such as "cl100k_base". The files of the well-known encodings need none.
    A bad file, or a component that we do not have, is a ValueError that names it.

    >>> encoder = Pretrained.from_description({
    ...     "pre_tokenizer": {"type": "Whitespace"},
    ...     "model": {"type": "WordPiece", "vocab": {"[UNK]": 0, "token": 1, "##s": 2}},
    ...     "decoder": {"type": "WordPiece"},
    ... })
    >>> encoder.predict(["tokens galore"]), encoder.decode([1, 2])
    ([[1, 2, 0]], 'tokens')
    >>> [span.of("tokens galore") for span in encoder.offsets("tokens galore")]
    ['token', 's', 'galore']
    """

    vocabulary_size: int
    """The number of tokens, added ones included."""
    unknown_id: int | None
    """The id of the token that stands for text that the vocabulary cannot spell, if there is one."""

    def __init__(self, model: str | os.PathLike[str], pattern: str | None = None) -> None:
        path = locate(Path(model).expanduser())
        description = describe(path, pattern)
        try:
            self._build(description)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

    @classmethod
    def from_description(cls, description: Mapping[str, Any]) -> Self:
        """The tokeniser that the parsed content of a tokenizer.json describes."""
        encoder = cls.__new__(cls)
        encoder._build(description)
        return encoder

    def predict(self, texts: Sequence[str]) -> list[list[int]]:
        """The ids of the tokens of each text."""
        if len(texts) == 1:
            ids: list[int] = self._settled(texts)[:-1, TOKEN].tolist()
            return [ids]
        encoded = []
        for batch in in_batches(texts):
            pieces = self._settled(batch)
            ids, start = pieces[:, TOKEN].tolist(), 0
            for end in ends_of_texts(pieces).tolist():
                encoded.append(ids[start:end])
                start = end + 1
        return encoded

    def offsets(self, text: str) -> list[Span]:
        """The characters that each token came from. Tokens that hold bytes of one character each span all of it."""
        pieces = self._settled([text])[:-1].tolist()
        spans = [Span(start, end) for start, end, _ in pieces]
        tokens = [
            text[start:end] if token in self._with_spaces else self._tokens[token] for start, end, token in pieces
        ]
        for post_processor in self._post_processors:
            spans = post_processor.adjust(tokens, spans)
        return spans

    def decode(self, ids: Iterable[int]) -> str:
        """The text of some tokens, special ones included."""
        try:
            return self._decode([self._tokens[token] for token in ids])
        except KeyError as error:
            raise ValueError(f"no token has the id {error}") from None

    def _build(self, description: Mapping[str, Any]) -> None:
        if "model" not in description:
            raise ValueError('this is not a tokenizer.json, since it has no "model"')
        if unknown := description.keys() - _SECTIONS - _UNUSED_SECTIONS:
            raise ValueError(f"the section {min(unknown)} is not supported")
        normalisers = normalising_stages(description.get("normalizer"))
        pre_tokenisers = pre_tokenising_stages(description.get("pre_tokenizer"))
        self._post_processors = read_post_processors(description.get("post_processor"))
        self._decode = read_decoder(description.get("decoder"))
        model = read_model(description["model"])
        size = max(len(model.vocabulary), len(model.tokens))
        added = read_added_tokens(description.get("added_tokens") or [], model.vocabulary, size)
        spelt = spellings(added, normalisers)
        self.vocabulary_size = size + sum(token.content not in model.vocabulary for token in added.values())
        self.unknown_id = model.unknown if model.unknown >= 0 else None
        self._lacks_unknown = model.unknown == NO_UNKNOWN
        self._tokens = {**model.tokens, **spelt}
        self._with_spaces = {number for number, token in added.items() if token.lstrip or token.rstrip}

        before, after = (finding_stages(added, spelt, normalized=flag) for flag in (False, True))
        self._stages = [*before, *normalisers, *after, *pre_tokenisers, model.stage]
        # Most text has no letter with which an added token begins, and so can skip the search for them.
        self._plain_stages = [*normalisers, *(after if normalisers else ()), *pre_tokenisers, model.stage]
        self._initials = initials(spelt.values())
        ends_of_texts(run(self._stages, [""])[1])  # loads the kernels now, and not in the first call

    def _settled(self, texts: Sequence[str]) -> Pieces:
        _, pieces = run(self._stages if self._initials.search("".join(texts)) else self._plain_stages, texts)
        if self._lacks_unknown and NO_UNKNOWN in pieces[:, TOKEN]:
            raise ValueError("the vocabulary cannot spell the text, and has no unknown token to stand for it")
        return pieces
