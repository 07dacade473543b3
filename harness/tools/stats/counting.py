"""Counting a corpus in one pass, keeping nothing but its vocabulary."""

import logging
import mimetypes
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from harness.adapters.pipelines.spec import PipelineSpec, Stage, read_pipeline
from harness.adapters.setup import Setup
from harness.characters import fold, is_word_like, lower
from harness.errors import InputError
from harness.formats.files import folder_members
from harness.formats.languages import Language, expecting
from harness.formats.streaming import open_text
from harness.tasks import get_task
from harness.tools.apply.language import FOR_ANY_LANGUAGE, announce, guess_language, peek, stated_language
from harness.tools.apply.pipelines import prepare, process

log = logging.getLogger("nlpbench")

_STEP = 1.1
_NOT_TEXT = ("image/", "audio/", "video/", "font/", "application/pdf", "application/zip", "application/vnd.")
_UNSPACED = ("zh", "ja", "th", "lo", "km", "my")
_GLANCE = 1000


@dataclass
class Tally:
    """The counts of a corpus so far."""

    language: Language
    documents: int = 0
    paragraphs: int = 0
    sentences: int = 0
    tokens: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    growth: list[tuple[int, int]] = field(default_factory=list)
    """Tokens and types so far, each time that the text has grown by a tenth, and at its end."""
    lemmas: int | None = None

    def add(self, words: list[str]) -> None:
        """Count `words`, which come next in the text."""
        start = 0
        while start < len(words):
            mark = int(self.growth[-1][0] * _STEP) + 1 if self.growth else 1
            part = words[start : start + mark - self.tokens]
            self.counts.update(part)
            self.tokens, start = self.tokens + len(part), start + len(part)
            if self.tokens == mark:
                self.growth.append((self.tokens, len(self.counts)))


@dataclass(frozen=True, kw_only=True)
class Counting:
    """The arguments of `nlpbench stats` that say what a word is."""

    pipeline: str | None = None
    lang: str | None = None
    keep_case: bool = False
    punctuation: bool = False
    encoding: str | None = None

    def count(self, files: Sequence[Path]) -> Tally:
        """Count `files`. If no language is stated, it is inferred from the first that is not blank."""
        spec = read_pipeline(self.pipeline) if self.pipeline else None
        stated = stated_language(self.lang or (spec.lang if spec else None))
        counter = _Counter(self, spec, stated) if stated else None
        is_page = spec is not None and spec.stages_to()[0].task == "clean"
        others = []
        for file in files:
            with expecting(stated and stated.code), open_text(file, self.encoding, is_page) as (name, texts):
                sample, texts = peek(texts)
                if not sample.strip():
                    continue
                if counter is None:
                    counter = _Counter(self, spec, announce(guess_language([name], sample)))
                elif not stated and not is_page:
                    language = guess_language([name], sample[:_GLANCE])
                    if language.source != "assumed" and language.code != counter.tally.language.code:
                        others.append(f"{name} ({language})")
                counter.read(texts, name)
        if others:
            log.warning("%d of the files seem to be in another language, such as %s.", len(others), others[0])
        counter = counter or _Counter(self, spec, announce(guess_language(map(str, files), "")))
        counter.tally.documents = len(files)
        return counter.finish()


class _Counter:
    """Adds texts to a tally. Words that `fold` makes equal are one type, shown as the first of them in lower case."""

    def __init__(self, counting: Counting, spec: PipelineSpec | None, language: Language) -> None:
        self._counting, self.tally = counting, Tally(language)
        self._pipeline = prepare(spec or _plain_pipeline(language), Setup(lang=language.code))
        self._by_key: dict[str, str] = {}
        self._type_of = cache(self._find_type)

    def read(self, texts: Iterable[str], name: str) -> None:
        for batch in process(self._pipeline, texts, name):
            self.tally.paragraphs += sum(not each.paragraph.cut for each in batch)
            self.tally.sentences += sum(len(each.sentences) - each.ends_in_a_sentence for each in batch)
            forms = (word.form for each in batch for sentence in each.sentences for word in sentence.kept())
            self.tally.add(list(filter(None, map(self._type_of, forms))))

    def finish(self) -> Tally:
        tally, tasks = self.tally, self._pipeline.tasks
        if tally.tokens and tally.growth[-1][0] < tally.tokens:
            tally.growth.append((tally.tokens, len(tally.counts)))
        if "stems" not in tasks and tally.language.code == "en":
            tally.lemmas = len(tally.counts) if "lemmas" in tasks else _lemmas(list(tally.counts))
        return tally

    def _find_type(self, form: str) -> str | None:
        if not (self._counting.punctuation or is_word_like(form)):
            return None
        form, lang = unicodedata.normalize("NFC", form), self.tally.language.code
        return form if self._counting.keep_case else self._by_key.setdefault(fold(form, lang), lower(form, lang))


def _plain_pipeline(language: Language) -> PipelineSpec:
    if language.code in _UNSPACED:
        raise InputError(
            f"Spaces do not divide the words of {language.code!r}. Give a --pipeline with a tokens stage for it."
        )
    impls = dict.fromkeys(FOR_ANY_LANGUAGE, "ref/rules") if language.code == "en" else FOR_ANY_LANGUAGE
    stages = [
        Stage("sentences", impls["sentences"], "sentences"),
        Stage("tokens", impls["tokens"], "tokens", "sentences"),
    ]
    return PipelineSpec(Path("stats"), "", language.code, {stage.name: stage for stage in stages})


def _lemmas(types: list[str]) -> int:
    """Each type alone, so that this costs nothing for each token."""
    return len(set(Setup(impl="ref/lemmas").build(get_task("stems")).predict(types)))


def text_files(paths: Sequence[Path]) -> list[Path]:
    """The files to count: those among `paths`, and the text files in the folders among them."""
    return [file for path in paths for file in _files(path)]


def _files(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        if path != Path("-") and not path.exists():
            raise InputError(f"{path}: there is no such file or folder.")
        yield path
        return
    names = folder_members(path)
    others = [name for name in names if (mimetypes.guess_type(name)[0] or "").startswith(_NOT_TEXT)]
    if others:
        log.warning("%s: leaving out %d files that are not text, such as %s.", path, len(others), others[0])
    if len(others) == len(names):
        raise InputError(f"{path}: holds no text file.")
    yield from (path / name for name in sorted(set(names) - set(others)))
