"""Our subword models in the format of Hugging Face's `tokenizer.json`, such that it cuts every text as they do.

That format usually marks a word with `▁`, `##` or `</w>`, and calls the unknown piece `[UNK]`. Each of those can also
occur in a text, so the mark stays a space, as in our own pieces, and the name of the unknown piece has a space in it.
"""

import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from impls.reference._saving import write_whole

Json = dict[str, Any]

UNKNOWN = "<unknown character>"
"""The piece with id 0."""

# What `str.split` takes for white space. The library's own idea of it lacks the four separators from U+001C.
_WHITE_SPACE = "[\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+"


def bpe(ids: Mapping[str, int], merges: Sequence[tuple[str, str]], unknown: str | None) -> Json:
    """A model that applies `merges` in order. Each character that `ids` lacks becomes one `unknown` piece."""
    return {"type": "BPE", "unk_token": unknown, "fuse_unk": False, "vocab": ids, "merges": list(map(list, merges))}


def unigram(ids: Mapping[str, int], scores: Sequence[float]) -> Json:
    """A model that takes the cut with the highest sum of `scores`, which are in the order of `ids`."""
    return {"type": "Unigram", "unk_id": ids[UNKNOWN], "vocab": list(map(list, zip(ids, scores, strict=True)))}


def wordpiece(ids: Mapping[str, int]) -> Json:
    """A model that takes the longest piece that fits, in a word of any length."""
    options = {"unk_token": UNKNOWN, "continuing_subword_prefix": "", "max_input_chars_per_word": 2**31 - 1}
    return {"type": "WordPiece", **options, "vocab": ids}


def with_space_after_words(model: Json) -> Json:
    """A tokeniser that gives `model` each word with one space after it."""
    words = {"type": "Split", "pattern": {"String": " "}, "behavior": "MergedWithPrevious", "invert": False}
    return _of_words(model, _replace("$", " "), words)


def with_space_before_words(model: Json, pieces: Iterable[str]) -> Json:
    """A tokeniser that gives `model` each word with one space before it, and alone each character not in `pieces`.

    Otherwise the library would make one unknown piece of a run of such characters, or of their whole word.
    """
    known = re.sub(r"[][\\^&|~-]", r"\\\g<0>", "".join(piece for piece in pieces if len(piece) == 1))
    splits = [
        {"type": "Split", "pattern": {"String": " "}, "behavior": "MergedWithNext", "invert": False},
        {"type": "Split", "pattern": {"Regex": f"[^{known}]"}, "behavior": "Isolated", "invert": False},
    ]
    return _of_words(model, {"type": "Prepend", "prepend": " "}, {"type": "Sequence", "pretokenizers": splits})


def of_bytes(model: Json) -> Json:
    """A tokeniser that cuts a text by GPT-2's pattern, and gives `model` the bytes of each part."""
    step = {"type": "ByteLevel", "add_prefix_space": False, "trim_offsets": False, "use_regex": True}
    return _tokenizer(model, normalizer=None, pre_tokenizer=step, decoder=step)


def write(path: str | os.PathLike[str], description: Json) -> None:
    """Write `description` to `path`. Raises ValueError, and writes nothing, if the format cannot hold it."""
    text = json.dumps(description, ensure_ascii=False)
    if surrogate := re.search("[\ud800-\udfff]", text):
        raise ValueError(
            f"A tokenizer.json cannot hold U+{ord(surrogate[0]):X}, which is half of a surrogate pair and no "
            "character. Remove it from the training text."
        )
    write_whole(path, text + "\n")


def _of_words(model: Json, add_space: Json, pre_tokenizer: Json) -> Json:
    single_spaces = [_replace(_WHITE_SPACE, " "), {"type": "Strip", "strip_left": True, "strip_right": True}]
    return _tokenizer(
        model,
        normalizer={"type": "Sequence", "normalizers": [*single_spaces, add_space]},
        pre_tokenizer=pre_tokenizer,
        decoder={"type": "Sequence", "decoders": [{"type": "Fuse"}, _replace("^ | $", "")]},
    )


def _tokenizer(model: Json, *, normalizer: Json | None, pre_tokenizer: Json, decoder: Json) -> Json:
    """The content of a whole file. It has no special tokens, and neither pads nor truncates."""
    unused: Json = {"truncation": None, "padding": None, "added_tokens": [], "post_processor": None}
    steps = {"normalizer": normalizer, "pre_tokenizer": pre_tokenizer, "decoder": decoder}
    return {"version": "1.0", **unused, **steps, "model": model}


def _replace(pattern: str, content: str) -> Json:
    return {"type": "Replace", "pattern": {"Regex": pattern}, "content": content}
