"""The user's own text, which has no labels, as one task's inputs."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from harness.characters import ends_sentence, is_letters, lower
from harness.data.examples import Examples, Source, name_of
from harness.data.text_column import holds_records, read_text_column
from harness.errors import InputError
from harness.formats import passages
from harness.formats.conllu import read_conllu
from harness.formats.detect import FORMATS, PAGE_SUFFIXES, data_members, detect, suffix_of
from harness.formats.files import TextFile, read_files
from harness.formats.languages import Language, infer_language
from harness.formats.notes import note
from harness.formats.wrapping import Unwrapped
from harness.tasks._word_by_word import words_of
from harness.tasks.capabilities.applying import applicable
from harness.tasks.capabilities.reading import ReadsAnyText
from harness.tasks.task import AnyCase, AnyTask, Case

_TABLE_SUFFIXES = (*FORMATS["table"].suffixes, *FORMATS["records"].suffixes, ".json")
_NEED_WORDS = ("parse", "lm")
"""The tasks that expect a space between every two tokens."""
_WIDEST_WRAP = 120
_LANGUAGE_SAMPLE = 200
_CONLLU_ROW = re.compile(r"^1(\t[^\t\n]*){9}", re.MULTILINE)
_TAG = re.compile(r"<(script|style)\b.*?(?:</\1|\Z)|<[a-z/!][^<>]*>", re.DOTALL | re.IGNORECASE)


class Text(NamedTuple):
    """A whole file or one cell of a table, and the line that it starts on."""

    text: str
    file: str
    line: int = 1
    is_cell: bool = False


def read_texts(source: Source, encoding: str | None, columns: Mapping[str, str], wants_pages: bool) -> list[Text]:
    """The texts at `source` that are not blank. Of a folder, the HTML pages are chosen if `wants_pages`."""
    select = partial(_members, suffixes=_TABLE_SUFFIXES if columns else PAGE_SUFFIXES if wants_pages else ())
    files = [source] if isinstance(source, TextFile) else read_files(source, select, encoding)
    texts = [text for file in files if file.text.strip() for text in _texts(replace(file, columns=columns))]
    if not (texts := [each for each in texts if each.text.strip()]):
        raise InputError.at(name_of(source), 1, "there is no text here.")
    if wants_pages and not any(_TAG.search(each.text) for each in texts):
        raise InputError.at(texts[0].file, texts[0].line, "found no HTML. The task clean takes web pages.")
    if not wants_pages and (page := next((file for file in files if detect(file) == "markup"), None)):
        note("%s is HTML or XML, and its tags are read as text. `nlpbench apply clean` takes them out.", page.name)
    return texts


def language_of_texts(texts: Sequence[Text], source: Source) -> Language:
    """The language of `texts`, going by the name of their `source` and by their script."""
    names = [] if isinstance(source, TextFile) else [str(source.absolute()), texts[0].file]
    spread = texts[:: max(1, len(texts) // _LANGUAGE_SAMPLE)]
    return infer_language(names, " ".join(_TAG.sub(" ", each.text[:200_000]) for each in spread))


def inputs_of(task: AnyTask, texts: Sequence[Text], lang: str, tokenise: Callable[[list[str]], list[str]]) -> Examples:
    """The inputs of `task` in `texts`, which are in the language `lang`. None has gold labels.

    For a task that needs it, `tokenise` puts spaces between the tokens of some lines.
    """
    on_text = applicable(task)
    if on_text.reads == "files":
        cases = [Case(each.text.strip(), None, each.file, each.line) for each in texts]
    elif on_text.reads == "words":
        cases = _distinct_words(texts, lang if task.name == "stems" else None)
    else:
        parts = [part for each in texts for part in _parts(task, each)]
        if task.name in _NEED_WORDS and not _is_tokenised(parts):
            tokenised = tokenise([part.text for part in parts])
            parts = [part._replace(text=text) for part, text in zip(parts, tokenised, strict=True)]
        cases = [
            Case(input, None, part.file, part.line)
            for part in parts
            for _, input in on_text.inputs_in(part.text)
            if input
        ]
    if not cases:
        raise InputError.at(texts[0].file, texts[0].line, f"found no words, so {task.name} has nothing to run on.")
    return Examples(cases)


def size_of(input: Any) -> int:
    """The number of characters in `input`, with a space between words if it has several."""
    if isinstance(input, str):
        return len(input)
    return len(input.word) if hasattr(input, "word") else len(" ".join(getattr(input, "forms", input)))


def _members(names: list[str], suffixes: Sequence[str]) -> list[str]:
    """Those with one of `suffixes`; failing that the `.txt` files, and failing that all."""
    return [name for name in names if suffix_of(name) in suffixes] or data_members(names, ["text"])


def _texts(file: TextFile) -> Iterator[Text]:
    if file.columns or file.cells is not None or suffix_of(file.name) in _TABLE_SUFFIXES or holds_records(file):
        yield from (Text(text, file.name, line, is_cell=True) for line, text in read_text_column(file))
    elif detect(file) == "conllu" and _CONLLU_ROW.search(file.text):  # prose may start with "1" and nine more words
        note("%s is CoNLL-U. Only its text is read; --test would score against its labels.", file.name)
        paragraphs: list[tuple[int, list[str]]] = []
        for sentence in read_conllu(file):
            paragraphs += [(sentence.line, [])] * (sentence.starts_paragraph or not paragraphs)
            paragraphs[-1][1].append(sentence.text)
        yield from (Text("\n".join(sentences), file.name, line, is_cell=True) for line, sentences in paragraphs)
    else:
        yield Text(file.text, file.name)


def _parts(task: AnyTask, whole: Text) -> Iterator[Text]:
    """The lines or the paragraphs of `whole`. For a task that takes text exactly as it is, a cell stays whole."""
    is_exact = isinstance(task, ReadsAnyText)
    if is_exact and whole.is_cell:
        yield whole
        return
    by_paragraph = applicable(task).reads == "paragraphs"
    if by_paragraph and not whole.is_cell and _has_a_text_a_line(whole.text):
        note("%s has no blank lines, so each of its lines is taken for a paragraph.", whole.file)
        by_paragraph = False
    cut = passages.paragraphs if by_paragraph else passages.lines
    for passage in chain.from_iterable(cut([whole.text], whole.file)):
        text = Unwrapped(passage.text).text if by_paragraph else passage.text
        yield whole._replace(
            text=text if is_exact else text.strip(), line=whole.line if whole.is_cell else passage.line
        )


def _has_a_text_a_line(text: str) -> bool:
    """Whether `text` has several lines, no blank one, and was not wrapped to a width."""
    lines = [line.strip() for line in text.strip().split("\n")]
    if len(lines) < 2 or not all(lines):
        return False
    width, ended = max(map(len, lines)), lines[:-1]
    full = sum(len(line) > 0.7 * width and not ends_sentence(line[-20:]) for line in ended)
    return width > _WIDEST_WRAP or 2 * full <= len(ended)


def _is_tokenised(parts: Sequence[Text]) -> bool:
    """Whether most full stops and commas at the end of a word stand apart."""
    sample = " ".join(part.text for part in parts[:_LANGUAGE_SAMPLE]) + " "
    return 2 * len(re.findall(r" [.,!?] ", sample)) >= len(re.findall(r"[.,!?] ", sample))


def _distinct_words(texts: Sequence[Text], lower_case_in: str | None) -> list[AnyCase]:
    """Each word of letters, where it first occurs; in lower case, if a language for that is given."""
    cases: dict[str, AnyCase] = {}
    for each in texts:
        for number, line in enumerate(each.text.split("\n"), start=1):
            for word in filter(is_letters, words_of(line)):
                word = word if lower_case_in is None else lower(word, lower_case_in)
                if word not in cases:
                    cases[word] = Case(word, None, each.file, each.line if each.is_cell else number)
    return list(cases.values())
