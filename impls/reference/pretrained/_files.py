"""Reads each of the files that a tokeniser may come in, as the description that a tokenizer.json would give."""

import codecs
import json
from collections.abc import Mapping, Set
from pathlib import Path
from typing import Any

from impls.reference.pretrained._components import Description
from impls.reference.pretrained._rank_files import describe_ranks, looks_like_ranks

_NAMES = ("tokenizer.json", "vocab.json", "vocab.txt", "*.tiktoken", "tokenizer.model")
"""The files that are looked for in a folder, the best first."""

_BERT_TOKENS = {"unk": "[UNK]", "sep": "[SEP]", "pad": "[PAD]", "cls": "[CLS]", "mask": "[MASK]"}
_GPT_TOKENS = dict.fromkeys(("bos", "eos", "unk", "pad"), "<|endoftext|>")
_ROBERTA_TOKENS = {
    "bos": "<s>",
    "eos": "</s>",
    "unk": "<unk>",
    "pad": "<pad>",
    "mask": {"content": "<mask>", "lstrip": True},
}
_BERT_CLASSES = ("Bert", "DistilBert", "Electra", "MobileBert", "MPNet", "ConvBert", "SqueezeBert", "LayoutLM")
_GPT_CLASSES = ("GPT2", "Roberta", "Bart", "Longformer", "LED", "Whisper", "CodeGen", "Deberta", "GPTNeoX")


def locate(model: Path) -> Path:
    """The file to read, given a file or a folder."""
    if model.is_dir():
        for name in _NAMES:
            if len(found := sorted(model.glob(name))) > 1:
                raise ValueError(f"{model}: the folder has several files {name}. Name the one to read")
            if found:
                return found[0]
        raise ValueError(f"{model}: the folder has no tokeniser. Looked for {', '.join(_NAMES)}")
    if not model.exists():
        raise ValueError(f"{model}: there is no such file or folder")
    return model.with_name("vocab.json") if model.name == "merges.txt" else model


def describe(path: Path, pattern: str | None) -> Description:
    """The description of the tokeniser in a file. `pattern` is for a rank file."""
    content = _text(path)
    if path.name.lower() != "vocab.txt" and (path.suffix.lower() == ".tiktoken" or looks_like_ranks(content)):
        return describe_ranks(path, _lines(content), pattern)
    if pattern is not None:
        raise ValueError(f"{path}: the option pattern is only for tiktoken's rank files, and this is not one")
    if path.suffix.lower() == ".txt":
        return _describe_wordpieces(path, _lines(content))
    parsed = _json(path, content)
    if parsed and all(isinstance(value, int) for value in parsed.values()):
        return _describe_merges(path, parsed)
    return parsed


def _describe_wordpieces(path: Path, lines: list[str]) -> Description:
    """BERT's tokeniser, from a vocab.txt with a token on each line."""
    settings = _settings(path, _BERT_CLASSES)
    for option, usual in (("do_basic_tokenize", True), ("never_split", None)):
        if (settings.get(option, usual) or None) != usual:
            raise ValueError(f"{path.with_name('tokenizer_config.json')}: the option {option} is not supported")
    vocabulary = {line.rstrip(): number for number, line in enumerate(lines)}
    unknown = _token(settings.get("unk_token") or "[UNK]").get("content")
    if unknown not in vocabulary:
        raise ValueError(f"{path}: this is not a WordPiece vocabulary, since no line holds the unknown token {unknown}")
    return {
        "added_tokens": _added_tokens(path, settings, _BERT_TOKENS, vocabulary),
        "normalizer": {
            "type": "BertNormalizer",
            "handle_chinese_chars": settings.get("tokenize_chinese_chars", True),
            "strip_accents": settings.get("strip_accents"),
            "lowercase": settings.get("do_lower_case", not _has_capitals(vocabulary)),
        },
        "pre_tokenizer": {"type": "BertPreTokenizer"},
        "model": {"type": "WordPiece", "vocab": vocabulary, "unk_token": unknown},
        "decoder": {"type": "WordPiece"},
    }


def _has_capitals(vocabulary: dict[str, int]) -> bool:
    return any(token.isascii() and token.isalpha() and not token.islower() for token in vocabulary)


def _describe_merges(path: Path, vocabulary: dict[str, int]) -> Description:
    """GPT-2's tokeniser, from a vocab.json and the merges.txt beside it."""
    settings, merges_path = _settings(path, _GPT_CLASSES), path.with_name("merges.txt")
    merges = []
    for number, line in enumerate(_lines(_text(merges_path)), 1):
        if line.strip() and not line.startswith("#version"):
            pair = line.strip(" ").split(" ")
            if len(pair) != 2 or not all(token in vocabulary for token in (*pair, "".join(pair))):
                raise ValueError(
                    f"{merges_path}:{number}: {line!r} is not two tokens of {path.name} that spell a third"
                )
            merges.append(pair)
    if "Ġ" not in vocabulary or "a</w>" in vocabulary:
        raise ValueError(f"{path}: this is not a byte-level vocabulary like GPT-2's. Give the model's tokenizer.json")
    usual = _ROBERTA_TOKENS if "<s>" in vocabulary and "</s>" in vocabulary else _GPT_TOKENS
    return {
        "added_tokens": _added_tokens(path, settings, usual, vocabulary, {"".join(pair) for pair in merges}),
        "pre_tokenizer": {"type": "ByteLevel", "add_prefix_space": settings.get("add_prefix_space", False)},
        "model": {"type": "BPE", "vocab": vocabulary, "merges": merges},
        "decoder": {"type": "ByteLevel"},
    }


def _settings(path: Path, classes: tuple[str, ...]) -> dict[str, Any]:
    """The settings beside a vocabulary. One that is meant for another kind of tokeniser is refused."""
    settings = _json_beside(path, "special_tokens_map.json") | _json_beside(path, "tokenizer_config.json")
    kind = str(settings.get("tokenizer_class") or classes[0])
    if kind.removesuffix("Fast").removesuffix("Tokenizer") not in classes:
        raise ValueError(f"{path}: the tokenizer_class {kind} is not supported. Give the model's tokenizer.json")
    return settings


def _added_tokens(
    path: Path,
    settings: dict[str, Any],
    usual: Mapping[str, object],
    vocabulary: dict[str, int],
    learned: Set[str] = frozenset(),
) -> list[dict[str, Any]]:
    """The special tokens of the settings, or else the usual ones that were not learned, and those added since."""
    named = [settings.get(f"{role}_token") or token for role, token in usual.items()]
    special = [_token(token) for token in (*named, *(settings.get("additional_special_tokens") or ()))]
    tokens = [token for token in special if token["content"] in vocabulary and token["content"] not in learned]
    try:
        added = {int(number): content for content, number in _json_beside(path, "added_tokens.json").items()}
        added |= {int(number): token for number, token in settings.get("added_tokens_decoder", {}).items()}
    except (AttributeError, TypeError, ValueError):
        raise ValueError(f"{path}: the ids of the added tokens in the files beside it are not numbers") from None
    return tokens + [_token(added[number]) for number in sorted(added)]


def _token(setting: object) -> dict[str, Any]:
    """An added token, which a setting gives as a string or as an object."""
    options = setting if isinstance(setting, dict) else {"content": setting}
    return {name: value for name, value in options.items() if name != "__type"} | {
        "content": str(options.get("content"))
    }


def _json_beside(path: Path, name: str) -> dict[str, Any]:
    neighbour = path.with_name(name)
    return _json(neighbour, _text(neighbour)) if neighbour.exists() else {}


def _json(path: Path, content: str) -> dict[str, Any]:
    try:
        parsed = json.loads(content)
    except json.JSONDecodeError as error:
        raise ValueError(f"{path}:{error.lineno}: not valid JSON at column {error.colno}: {error.msg}") from None
    if not isinstance(parsed, dict):
        raise ValueError(f"{path}: expected a JSON object")
    return parsed


def _lines(content: str) -> list[str]:
    """Not `splitlines`, since a token may be a character such as U+2028."""
    return content.replace("\r\n", "\n").removesuffix("\n").split("\n") if "\n" in content else content.split("\r")


def _text(path: Path) -> str:
    """The content of a file in UTF-8, or in the encoding that its byte-order mark names."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ValueError(f"{path}: cannot be read: {error.strerror}") from None
    marks = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}
    encoding = next((name for name, mark in marks.items() if content.startswith(mark)), "utf-8-sig")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        if path.suffix.lower() == ".model":
            raise ValueError(f"{path}: SentencePiece's own files are not supported. Give a tokenizer.json") from None
        line = content.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{path}:{line}: the file is not text in UTF-8. Save it as UTF-8") from None
