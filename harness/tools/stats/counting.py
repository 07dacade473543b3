"""Counting a corpus in one pass, keeping nothing but its vocabulary."""

import logging
import mimetypes
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from harness.adapters.pipelines.spec import PipelineSpec, Stage, read_pipeline
from harness.adapters.setup import Setup
from harness.errors import InputError
from harness.formats.files import folder_members
from harness.formats.streaming import open_lines
from harness.tasks import get_task
from harness.tools.apply.pipelines import prepare, process

log = logging.getLogger("nlpbench")

_STEP = 1.1
_NOT_TEXT = ("image/", "audio/", "video/", "font/", "application/pdf", "application/zip", "application/vnd.")
_UNSPACED = ("zh", "ja", "th")


@dataclass
class Tally:
    documents: int = 0
    paragraphs: int = 0
    sentences: int = 0
    tokens: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    growth: list[tuple[int, int]] = field(default_factory=list)
    """Tokens and types so far, each time that the text has grown by a tenth, and at its end."""
    lemmas: int | None = None

    def add(self, words: list[str]) -> None:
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
        pipeline_spec = read_pipeline(self.pipeline) if self.pipeline else _plain_pipeline(self.lang or "en")
        built, tally = prepare(pipeline_spec, Setup(lang=self.lang)), Tally()
        for file in files:
            tally.documents += 1
            with open_lines(file, self.encoding, whole="clean" in built.tasks) as (name, lines):
                for batch in process(built, lines, name):
                    sentences = [sentence for each in batch for sentence in each.sentences]
                    tally.paragraphs, tally.sentences = tally.paragraphs + len(batch), tally.sentences + len(sentences)
                    tally.add(self._counted([word.form for sentence in sentences for word in sentence.kept()]))
        if tally.tokens and tally.growth[-1][0] < tally.tokens:
            tally.growth.append((tally.tokens, len(tally.counts)))
        if "stems" not in built.tasks and (self.lang or pipeline_spec.lang or "en") == "en":
            tally.lemmas = len(tally.counts) if "lemmas" in built.tasks else _lemmas(list(tally.counts))
        return tally

    def _counted(self, forms: list[str]) -> list[str]:
        words = forms if self.punctuation else [each for each in forms if each.isalnum() or any(map(str.isalnum, each))]
        return words if self.keep_case else list(map(str.lower, words))


def _plain_pipeline(lang: str) -> PipelineSpec:
    splitter, tokeniser = ("ref/rules", "ref/rules") if lang == "en" else ("ref/punctuation", "ref/word-characters")
    if lang in _UNSPACED:
        raise InputError(f"Spaces do not divide the words of {lang!r}. Give a --pipeline with a tokens stage for it.")
    stages = [Stage("sentences", splitter, "sentences"), Stage("tokens", tokeniser, "tokens", after="sentences")]
    return PipelineSpec(Path("stats"), "", lang, {stage.name: stage for stage in stages})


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
