"""Drafts as gold files, in formats that `run --test` reads. Where every row failed, a trivial draft stands in."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from harness.protocol import Span
from harness.results.outputs.structures import analysis_of
from harness.tools.sample.choosing import Draft

Writer = Callable[[Sequence[Draft]], str]


class GoldFormat(NamedTuple):
    """How drafts are written, and how to correct them, to follow "Correct"."""

    write: Writer
    advice: str


class _Token(NamedTuple):
    span: Span
    words: Sequence[tuple[str, str, str]]
    """The form, lemma and tag of each."""


def page_files(drafts: Sequence[Draft]) -> Iterator[tuple[str, str]]:
    """The name and the content of each file in a folder of pages with their texts."""
    for number, draft in enumerate(drafts, start=1):
        stem = re.sub(r"\W+", "-", re.split(r"[/\\]", draft.case.file)[-1].partition(".")[0]).strip("-")[:60]
        yield f"{number:04}-{stem}.html", f"\ufeff{draft.case.input}\n"  # the mark outranks a charset that it declares
        yield f"{number:04}-{stem}.txt", f"{draft.output or ''}\n"


def _covering(text: str, spans: Iterable[Span]) -> list[Span]:
    """`spans`, and one for each run of characters that they leave out, since gold must cover its text."""
    covering, edge = [], 0
    for span in [*spans, Span(len(text), len(text))]:
        covering += [Span(*word.span()) for word in re.compile(r"\S+").finditer(text, edge, span.start)]
        if edge <= span.start < span.end:
            covering.append(span)
            edge = span.end
    return covering


def _tokens(draft: Draft) -> list[str]:
    text = draft.case.input
    return [span.of(text) for span in _covering(text, draft.output.words if draft.output else ())]


def _sentences(draft: Draft) -> list[str]:
    """Text that the draft leaves out goes with the sentence before it."""
    text = draft.case.input
    starts = [0, *(span.start for span in (draft.output or [])[1:]), len(text)]
    return [sentence for start, end in pairwise(starts) if (sentence := text[start:end].strip())]


def _json_lines(key: str, pieces: Callable[[Draft], list[str]]) -> Writer:
    def write(drafts: Sequence[Draft]) -> str:
        records = ({key: pieces(each), "text": each.case.input, "where": each.case.where} for each in drafts)
        return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)

    return write


def _token_lines(drafts: Sequence[Draft]) -> str:
    return "".join(
        f"{' '.join(each.case.input.split())}\t{' '.join(' '.join(_tokens(each)).split())}\n" for each in drafts
    )


def _sentence_lines(drafts: Sequence[Draft]) -> str:
    return "\n".join("".join(" ".join(sentence.split()) + "\n" for sentence in _sentences(each)) for each in drafts)


def _conllu(drafts: Sequence[Draft], sentences: Callable[[Draft], tuple[str, Iterable[Sequence[_Token]]]]) -> str:
    """`sentences` gives the text of a draft, and the tokens of each sentence in it."""
    lines = []
    for draft in drafts:
        text, found = sentences(draft)
        lines += ["# newdoc", f"# where = {_one_line(draft.case.where)}"]
        for tokens in found:
            lines.append(f"# text = {_one_line(text[tokens[0].span.start : tokens[-1].span.end])}")
            number = 1
            for span, words in tokens:
                misc = "SpaceAfter=No" if text[span.end : span.end + 1].strip() else "_"
                if len(words) > 1:
                    lines.append(_row(f"{number}-{number + len(words) - 1}", span.of(text), "_", "_", misc))
                    misc = "_"
                lines += [_row(str(at), *word, misc) for at, word in enumerate(words, start=number)]
                number += len(words)
            lines.append("")
    return "\n".join(lines) + "\n"


def _row(number: str, form: str, lemma: str, tag: str, misc: str) -> str:
    return "\t".join([number, _one_line(form), _one_line(lemma).strip() or "_", tag, *"_____", misc])


def _one_line(text: str) -> str:
    return re.sub(r"[\t\r\n]", " ", text)


def _as_tokens(draft: Draft) -> tuple[str, list[list[_Token]]]:
    text, output = draft.case.input, draft.output
    spans, multiwords = (output.surface, output.multiwords(text)) if output else ((), {})
    forms = {span: multiwords.get(span, [span.of(text)]) for span in _covering(text, spans)}
    return text, [[_Token(span, [(form, "_", "_") for form in each]) for span, each in forms.items()]]


def _of_words(words: Sequence[tuple[str, str, str]]) -> tuple[str, list[list[_Token]]]:
    tokens, start = [], 0
    for word in words:
        tokens.append(_Token(Span(start, start + len(word[0])), [word]))
        start += len(word[0]) + 1
    return " ".join(form for form, _, _ in words), [tokens]


def _as_lemmas(draft: Draft) -> tuple[str, list[list[_Token]]]:
    forms = draft.case.input.forms
    return _of_words([(form, lemma or form, "_") for form, lemma in zip(forms, draft.output or forms, strict=True)])


def _as_stop_words(draft: Draft) -> tuple[str, list[list[_Token]]]:
    forms = draft.case.input
    drops = zip(forms, draft.output or [False] * len(forms), strict=True)
    tags = [("PART" if drop else "X") if any(map(str.isalnum, form)) else "PUNCT" for form, drop in drops]
    return _of_words([(form, "_", tag) for form, tag in zip(forms, tags, strict=True)])


def _as_analysis(draft: Draft) -> tuple[str, list[list[_Token]]]:
    text = draft.case.input
    if draft.output is None:
        return text, [[_Token(span, [(span.of(text), span.of(text), "_")]) for span in _covering(text, ())]]
    found, places = analysis_of(draft.output), [at for at, character in enumerate(text) if not character.isspace()]
    ends = {span.end for span in found.sentences}
    sentences: list[list[_Token]] = [[]]
    for (start, end), words in groupby(found.words, lambda word: (word.start, word.end)):
        span = Span(places[start], places[end - 1] + 1)
        parts = [(word.form if word.shares_token else span.of(text), word.lemma, "_") for word in words]
        sentences[-1].append(_Token(span, parts))
        sentences += [[]] * (end in ends)
    return text, list(filter(None, sentences))


def _table(headings: Sequence[str], cells: Callable[[Draft], Sequence[str]], separator: str) -> Writer:
    def write(drafts: Sequence[Draft]) -> str:
        rows = [[*cells(each), _as_text(_listed(each.others)), _as_text(each.case.where)] for each in drafts]
        return _delimited([[*headings, "others", "where"], *rows], separator)

    return write


def _listed(others: Mapping[str, str]) -> str:
    return "; ".join(f"{impl}: {text}" for impl, text in others.items())


def _as_text(cell: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return "'" * cell.startswith(("=", "+", "-", "@")) + cell


def _delimited(rows: Iterable[Sequence[str]], separator: str) -> str:
    written = io.StringIO()
    csv.writer(written, delimiter=separator, lineterminator="\n").writerows(map(_one_line, row) for row in rows)
    return written.getvalue()


def _tables(headings: Sequence[str], cells: Callable[[Draft], Sequence[str]], advice: str) -> dict[str, GoldFormat]:
    separators = {".tsv": "\t", ".csv": ",", ".txt": "\t"}
    return {suffix: GoldFormat(_table(headings, cells, each), advice) for suffix, each in separators.items()}


def _stem(draft: Draft) -> list[str]:
    return [draft.case.input, _as_text(draft.output or draft.case.input)]


def _parts(draft: Draft) -> list[str]:
    word = draft.case.input
    return [word, "+".join(span.of(word) for span in draft.output or ()) or word]


def _correction(draft: Draft) -> list[str]:
    word, before, after = draft.case.input
    return [word, _as_text((draft.output or [word])[0]), _as_text(" ".join([*before, word, *after]))]


def _messages(drafts: Sequence[Draft]) -> str:
    pairs = (zip(each.case.input, each.output or each.case.input, strict=True) for each in drafts)
    return "word\tstandard\n" + "\n".join(_delimited(each, "\t") for each in pairs)


def _trees(drafts: Sequence[Draft]) -> str:
    flat = (f"(TOP (X {' '.join(f'(X {word})' for word in each.case.input)}))" for each in drafts)
    return "".join(f"{each.output.tree if each.output else tree}\n" for each, tree in zip(drafts, flat, strict=True))


_TOKEN_LINES = GoldFormat(_token_lines, "the spaces between the tokens after each tab, and leave the text before it")

FORMATS: dict[str, dict[str, GoldFormat]] = {
    "sentences": {
        ".jsonl": GoldFormat(_json_lines("sentences", _sentences), "each list of sentences, and leave its text"),
        ".txt": GoldFormat(_sentence_lines, "the line breaks: a sentence a line, and a blank line between paragraphs"),
    },
    "tokens": {
        ".jsonl": GoldFormat(_json_lines("tokens", _tokens), "each list of tokens, and leave its text"),
        ".txt": _TOKEN_LINES,
        ".tsv": _TOKEN_LINES,
        ".conllu": GoldFormat(
            lambda drafts: _conllu(drafts, _as_tokens), "the rows of each sentence, and their numbers"
        ),
    },
    "compounds": _tables(["word", "parts"], _parts, "the column parts, which has + between the parts of a word"),
    "stems": _tables(["word", "stem"], _stem, "the column stem"),
    "lemmas": {".conllu": GoldFormat(lambda drafts: _conllu(drafts, _as_lemmas), "the lemmas, in the third column")},
    "spelling": _tables(["word", "correction", "context"], _correction, "the column correction"),
    "normalise": {".norm": GoldFormat(_messages, "the standard form after each word")},
    "stopwords": {
        ".conllu": GoldFormat(
            lambda drafts: _conllu(drafts, _as_stop_words), "the fourth column: PART for a word to drop, X to keep it"
        )
    },
    "parse": {".mrg": GoldFormat(_trees, "the trees"), ".txt": GoldFormat(_trees, "the trees")},
    "pipeline": {
        ".conllu": GoldFormat(lambda drafts: _conllu(drafts, _as_analysis), "the sentences, words and lemmas")
    },
}
"""By task, and then by the file's suffix, the usual one first. `clean` has a folder instead."""
