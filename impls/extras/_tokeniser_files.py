"""What the adapters of pretrained tokenisers share: reading `tokenizer.json`, and placing tokens that are bytes."""

import json
from collections.abc import Collection, Iterable
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from harness.protocol import Span


def read_json(path: Path) -> dict[str, Any]:
    """The JSON object at `path`. Raises `ValueError`, which names the file, if there is none."""
    try:
        content = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise ValueError(f"{path}: cannot be read as JSON ({error})") from None
    if not isinstance(content, dict):
        raise ValueError(f"{path}: expected a JSON object")
    return content


def unknown_id(description: dict[str, Any]) -> int | None:
    """The id of the unknown token in the `description` that a `tokenizer.json` holds, if it has one."""
    model = description["model"]
    return model["vocab"].get(model["unk_token"]) if model.get("unk_token") else model.get("unk_id")  # type: ignore[no-any-return]


def is_plain_byte_level(description: dict[str, Any]) -> bool:
    """Whether the tokens of the `tokenizer.json` with this `description` are the text's own bytes, end to end."""
    steps = pre_tokenisers(description)
    is_byte_level = bool(steps) and steps[-1]["type"] == "ByteLevel" and not steps[-1].get("add_prefix_space")
    keeps_all = all(step["type"] == "Split" and step["behavior"] == "Isolated" for step in steps[:-1])
    return is_byte_level and keeps_all and not description.get("normalizer")


def pre_tokenisers(description: dict[str, Any]) -> list[dict[str, Any]]:
    """The steps that cut a text before the model of the `tokenizer.json` with this `description` sees it."""
    step = description.get("pre_tokenizer")
    return list(step.get("pretokenizers", [step])) if step else []


def any_has(texts: Iterable[str], tokens: Collection[str]) -> bool:
    """Whether one of `tokens` is written in one of `texts`."""
    joined = "\0".join(texts) if tokens else ""
    return any(token in joined for token in tokens)


def byte_spans(text: str, tokens: Iterable[bytes]) -> list[Span]:
    """The characters of `text` that each of `tokens` has a byte of. Together they must be the text's UTF-8.

    >>> byte_spans("aé", [b"a\\xc3", b"\\xa9"])
    [Span(start=0, end=2), Span(start=1, end=2)]
    """
    owners = [position for position, character in enumerate(text) for _ in character.encode()]
    edges = accumulate(map(len, tokens), initial=0)
    return [Span(owners[start], owners[end - 1] + 1) for start, end in pairwise(edges)]
