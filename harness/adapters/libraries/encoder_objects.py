"""Which of the built-in adapters of `encode` can wrap a tokeniser that the user has already loaded."""

from typing import NamedTuple

from harness.adapters.registry import entries

_SIGNS = {
    "tokenizers/pretrained": ("to_str", "add_special_tokens", "post_processor"),
    "sentencepiece/pretrained": ("encode", "id_to_piece", "unk_id"),
    "tiktoken/pretrained": ("encode_ordinary", "decode_tokens_bytes"),
}


class LibraryEncoder(NamedTuple):
    """A library's tokeniser, and the import string of the class that makes an adapter of it."""

    thing: object
    wrapper: str


def library_encoder(given: object) -> LibraryEncoder | None:
    """The tokeniser that `given` is, holds or is the `encode` method of; None if there is none."""
    if str(getattr(given, "__name__", "")).lower().startswith("encode"):  # alone it may add special tokens
        given = getattr(given, "__self__", given)
    thing = getattr(given, "backend_tokenizer", given)
    for name, attributes in _SIGNS.items():
        if not isinstance(thing, type) and all(hasattr(thing, attribute) for attribute in attributes):
            [entry] = (entry for entry in entries("encode") if entry.name == name)
            return LibraryEncoder(thing, f"{entry.target.partition(':')[0]}:Loaded")
    return None
