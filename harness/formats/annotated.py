"""One record of a text with its tokens, sentences, lemmas and tags, as the sentences that CoNLL-U would give."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from harness.errors import BadOutput, brief
from harness.formats.conllu import Sentence, Word, divide
from harness.formats.plain import join_pieces, sentence_gaps, spaces_before
from harness.formats.spans import to_spans
from harness.protocol import Span

UPOS = frozenset("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X _ SPACE CONJ".split())

Record = Mapping[str, Any]
"""By the keys `text`, `tokens`, `sentences`, `lemmas`, `upos`, `spaces` and `heads`, any of which may be missing."""

_FORM = ("text", "form", "word", "token", "orth", "originalText")
_START = ("start", "begin", "start_offset", "start_char", "startOffset", "characterOffsetBegin")
_END = ("end", "stop", "end_offset", "end_char", "endOffset", "characterOffsetEnd")
_IN_TOKEN = {"lemmas": ("lemma",), "upos": ("upos", "pos"), "spaces": ("ws", "space", "space_after", "whitespace")}
_NOT_SPACE = re.compile(r"\S+")
_NESTED = ("tokens", *_IN_TOKEN, "heads")


def sentences_of(record: Record, line: int) -> list[Sentence]:
    """The sentences of the `record` at `line`. Raises `BadOutput` if its parts do not fit together."""
    text, tokens, marked = record.get("text"), record.get("tokens"), record.get("sentences")
    if tokens and all(isinstance(each, list) and offsets_of(each) is None for each in tokens):  # a list a sentence
        record = {**record, **{key: _flat(record[key]) for key in _NESTED if record.get(key)}}
        whole = _sentence(record, line)
        ends = accumulate(filter(None, map(len, tokens)))
        if len(whole.token_spans) != len(record["tokens"]):
            raise BadOutput("a token is empty")
        return list(_cut(whole, [whole.token_spans[end - 1].end for end in ends]))
    if not marked:
        return [_sentence(record, line)]
    if text is None:
        pieces = [form for each in marked if (form := _form(each).strip())]
        text = join_pieces(pieces, sentence_gaps(pieces))[0]
    whole = _sentence({**record, "text": text}, line)
    ends_at = [span.end - (len(text) - len(text.lstrip())) for span in place(text, marked, "sentences")]
    if not tokens:
        spans = [
            Span(*word.span()) for pair in pairwise([0, *ends_at]) for word in _NOT_SPACE.finditer(whole.text, *pair)
        ]
        whole = _of_spans(whole.text, spans, line)
    return list(_cut(whole, ends_at))


def place(text: str, items: list[Any], kind: str) -> list[Span]:
    """The spans in `text` of `items`, which are strings or offsets. They must cover it, or `BadOutput` names `kind`."""
    given = [offsets_of(item) for item in items]
    if None in given:
        spans = to_spans(text, [_form(item) for item in items])
    else:
        try:
            spans = to_spans(text, sorted(filter(None, given)))
            for item, span in zip(items, given, strict=True):
                if span and isinstance(form := _first(item, _FORM), str) and span.of(text).split() != form.split():
                    raise BadOutput(f"the offsets {tuple(span)} give {brief(span.of(text))}, not {brief(form)}")
        except BadOutput as error:
            raise BadOutput(f"{error}. Offsets count characters from 0, and the end is left out") from None
    for before, after in pairwise([Span(0, 0), *spans, Span(len(text), len(text))]):
        if skipped := text[before.end : after.start].strip():
            raise BadOutput(f"the {kind} leave out {brief(skipped)}, at character {before.end} of the text")
    return spans


def offsets_of(item: Any) -> Span | None:
    """The offsets that `item` gives, as `[start, end]`, `[start, end, label]` or an object; None if it gives none."""
    pair = item[:2] if isinstance(item, list | tuple) else [_first(item, _START), _first(item, _END)]
    return Span(*pair) if len(pair) == 2 and all(type(each) is int for each in pair) else None


def _first(item: Any, keys: tuple[str, ...]) -> Any:
    return next((item[key] for key in keys if item.get(key) is not None), None) if isinstance(item, dict) else None


def _form(item: Any) -> str:
    form = _first(item, _FORM) if isinstance(item, dict) else item
    if not isinstance(form, str) and type(form) is not int:
        raise BadOutput(f"expected a string, or offsets beside a text, found {brief(item)}")
    return str(form)


def _flat(lists: list[Any]) -> list[Any]:
    return [item for each in lists for item in (each if isinstance(each, list) else [each])]


def _sentence(record: Record, line: int) -> Sentence:
    text, tokens = record.get("text"), record.get("tokens")
    if not tokens:
        text = (text or "").strip()
        return _of_spans(text, [Span(*word.span()) for word in _NOT_SPACE.finditer(text)], line)
    layers = {key: record.get(key) or [_first(each, keys) for each in tokens] for key, keys in _IN_TOKEN.items()}
    for key, values in layers.items():
        if len(values) != len(tokens):
            raise BadOutput(f"found {len(tokens)} tokens, but {len(values)} {key}")
    if any(isinstance(each, dict) and isinstance(each.get("id"), list) for each in tokens):
        raise BadOutput("a token here stands for several words. Save such data as CoNLL-U")
    if text is None:
        text = _rebuilt([_form(each) for each in tokens], layers["spaces"])
        tokens = [_form(each) for each in tokens]
    given = [offsets_of(each) for each in tokens]
    forms = [span.of(text) if span else _form(each) for each, span in zip(tokens, given, strict=True)]
    words = [
        Word(form.strip(), str(lemma or "_"), tag if isinstance(tag, str) and tag in UPOS else "_", "_")
        for form, lemma, tag in zip(forms, layers["lemmas"], layers["upos"], strict=True)
    ]
    heads = record.get("heads") or []
    if len(heads) == len(words) and 0 < sum(head in (None, "None", "_") for head in heads) < len(heads):
        return _with_multiword_tokens(text.strip(), words, heads, line)
    if None not in given:
        words = [word for _, word in sorted(zip(given, words, strict=True))]
    indent = len(text) - len(text.lstrip())
    spans = [Span(start - indent, end - indent) for start, end in place(text, tokens, "tokens")]
    if not spans:
        raise BadOutput("the tokens are only white space")
    return replace(_of_spans(text.strip(), spans, line), words=[word for word in words if word.form])


def _rebuilt(forms: list[str], spaces: list[Any]) -> str:
    if any(space is not None for space in spaces):
        is_spaced = (space not in (None, False, "", "False", "false", "0") for space in spaces)
        return "".join(form + " " * space for form, space in zip(forms, is_spaced, strict=True))
    forms = [form.strip() for form in forms if form.strip()]
    return join_pieces(forms, list(spaces_before(forms)))[0]


def _with_multiword_tokens(text: str, rows: list[Word], heads: list[Any], line: int) -> Sentence:
    """Hugging Face's treebanks list a multiword token and then its words. It has no head, nor has an empty node."""
    groups: list[tuple[str, list[Word]]] = []
    rest, position, is_open = "".join(text.split()), 0, False
    for row, head in zip(rows, heads, strict=True):
        form = "".join(row.form.split())
        is_next, has_head = rest.startswith(form, position), head not in (None, "None", "_")
        if has_head and is_open and (len(groups[-1][1]) < 2 or not is_next):
            groups[-1][1].append(row)
        elif has_head or (is_next and row.lemma == "_"):
            groups.append((row.form, [row] * has_head))
            position, is_open = position + len(form), not has_head
    if not all(form and words for form, words in groups):
        raise BadOutput("a token is empty, or has no head and no words after it")
    spans = place(text, [form for form, _ in groups], "tokens")
    divided = (
        divide(span, [word.form for word in words], text) for span, (_, words) in zip(spans, groups, strict=True)
    )
    return replace(
        _of_spans(text, spans, line),
        words=[word for _, words in groups for word in words],
        word_spans=[span for each in divided for span in each],
        words_in_token=[len(words) for _, words in groups],
    )


def _of_spans(text: str, spans: list[Span], line: int) -> Sentence:
    words = [Word(span.of(text), "_", "_", "_") for span in spans]
    return Sentence(text, words, spans, spans, line, False, False, True, [1] * len(spans))


def _cut(whole: Sentence, ends: list[int]) -> Iterator[Sentence]:
    """A paragraph that was read as one sentence, cut at `ends`."""
    token_ends, first = [span.end for span in whole.token_spans], 0
    if len(whole.words) != len(token_ends):
        raise BadOutput("sentences inside a row cannot have multiword tokens. Save such data as CoNLL-U")
    for end in ends:
        last = bisect_left(token_ends, end)
        if token_ends[last] != end:
            raise BadOutput(f"a sentence ends inside the token {brief(whole.words[last].form)}")
        start = whole.token_spans[first].start
        spans = [Span(span.start - start, span.end - start) for span in whole.token_spans[first : last + 1]]
        gap = whole.text[end : whole.token_spans[last + 1].start] if last + 1 < len(token_ends) else " "
        yield replace(
            _of_spans(whole.text[start:end], spans, whole.line),
            words=whole.words[first : last + 1],
            starts_paragraph=first == 0,
            space_after=bool(gap),
            gap=gap,
        )
        first = last + 1
