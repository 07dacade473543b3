"""Added tokens, such as [MASK], which are found in the text before the model sees it and are never cut."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from impls.reference.pretrained._added_token_kernels import AddedTable, settle_added
from impls.reference.pretrained._batch import LETTER, OPEN, Stage, run, spell
from impls.reference.pretrained._components import Component, read_options
from impls.reference.pretrained._double_array import DoubleArray
from impls.reference.pretrained._unicode import PATTERNS, WHITE_SPACE, WORD, having


class AddedToken(Component):
    """A string that is one token wherever it stands."""

    content: str
    id: int | None = None
    single_word: bool = False
    """It counts only where no word character touches it."""
    lstrip: bool = False
    """It takes in the white space before it."""
    rstrip: bool = False
    """It takes in the white space after it."""
    normalized: bool = False
    """It is normalised, and looked for in the normalised text."""
    special: bool = False


def read_added_tokens(descriptions: object, vocabulary: Mapping[str, int], size: int) -> dict[int, AddedToken]:
    """The tokens by id. As in `tokenizers`, the id is the vocabulary's or else the next free one, from `size` on."""
    if not isinstance(descriptions, list):
        raise ValueError('"added_tokens" must be a list')
    tokens = [read_options(f"added token {count}", AddedToken, entry) for count, entry in enumerate(descriptions, 1)]
    by_content = {token.content: token for token in tokens if token.content}
    new = [content for content in by_content if content not in vocabulary]
    new_ids = {content: number for number, content in enumerate(new, size)}
    return {vocabulary.get(content, new_ids.get(content, size)): token for content, token in by_content.items()}


def spellings(tokens: Mapping[int, AddedToken], normalisers: Sequence[Stage]) -> dict[int, str]:
    """The string that is looked for, for each token."""
    text, pieces = run(normalisers, [token.content for token in tokens.values()])
    normal = [spell(text[start:end, LETTER]) for start, end, token in pieces.tolist() if token == OPEN]
    return {
        number: spelling if token.normalized else token.content
        for (number, token), spelling in zip(tokens.items(), normal, strict=True)
    }


def initials(strings: Iterable[str]) -> re.Pattern[str]:
    """A pattern for the first letter of any of the strings."""
    letters = "".join({string[:1] for string in strings})
    return re.compile(f"[{re.escape(letters)}]" if letters else r"\A(?!)")


def finding_stages(tokens: Mapping[int, AddedToken], spelt: Mapping[int, str], *, normalized: bool) -> list[Stage]:
    """The stage, if one is needed, that settles the tokens that are looked for before, or after, normalising."""
    chosen = {number: token for number, token in tokens.items() if token.normalized == normalized}
    if not chosen:
        return []
    table = AddedTable(
        *DoubleArray.of([spelt[number] for number in chosen], range(len(chosen))),
        np.array(
            [(number, token.single_word, token.lstrip, token.rstrip) for number, token in chosen.items()], np.int32
        ),
        having(WORD, PATTERNS),
        having(WHITE_SPACE),
    )
    return [partial(settle_added, table)]
