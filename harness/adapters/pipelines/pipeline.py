"""A pipeline's stages, built, and run one after another over paragraphs."""

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.adapters.calling import checked_outputs
from harness.adapters.name_clashes import require_our_impls
from harness.adapters.pipelines.spec import PipelineSpec, Stage
from harness.adapters.pipelines.words import REWRITERS, Sentence, Word
from harness.adapters.setup import Setup, teach
from harness.errors import InputError, JobError, describe
from harness.garbage_collection import without_garbage_collection
from harness.protocol import Adapter, Span, Unavailable
from harness.tasks import get_task
from harness.tasks.task import AnyCase, AnyTask

_PARAGRAPH = re.compile(r"\S.*(?:\n[^\S\n]*\S.*)*")


@dataclass
class _Step:
    name: str
    task: AnyTask
    adapter: Adapter[Any, Any]
    is_waiting: bool
    """It learns, and its file names nothing to learn from."""

    def __call__(self, inputs: Sequence[Any]) -> list[Any]:
        try:
            return checked_outputs(self.task, self.adapter, inputs)
        except (MemoryError, Unavailable):
            raise
        except Exception as error:
            raise JobError(f"the stage {self.name} failed: {describe(error)}") from error


class Pipeline:
    """Without a sentences stage, a paragraph is one sentence. Without a tokens stage, white space divides words."""

    def __init__(self, spec: PipelineSpec, lang: str, data_dir: Path | None = None) -> None:
        require_our_impls()  # before a stage of the user's own can take the name
        data_dir = data_dir and data_dir.resolve()
        self._name = spec.path.name
        self._steps = [self._build(spec, stage, lang, data_dir) for stage in spec.stages_to()]
        self.tasks = [step.task.name for step in self._steps]

    def _build(self, spec: PipelineSpec, stage: Stage, lang: str, data_dir: Path | None) -> _Step:
        train, model = (None if each is None else Path(each) for each in (stage.train, stage.model))
        setup = Setup(impl=stage.impl, train=train, dataset=stage.dataset, model=model, lang=lang, data_dir=data_dir)
        with contextlib.chdir(spec.path.parent), self._naming(stage.name):
            return _Step(stage.name, *setup.prepare_stage(get_task(stage.task)))

    @contextlib.contextmanager
    def _naming(self, stage: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._name}, stage {stage}: {error}") from None

    @property
    def learns(self) -> bool:
        return any(step.is_waiting for step in self._steps)

    def learn(self, examples_for: Callable[[AnyTask], Sequence[AnyCase]]) -> None:
        for step in self._steps:
            if step.is_waiting:
                with self._naming(step.name):
                    teach(step.task, step.adapter, examples_for(step.task), step.name)
                step.is_waiting = False

    def clean(self, texts: Sequence[str]) -> Sequence[str]:
        return self._steps[0](texts) if "clean" in self.tasks else texts

    @without_garbage_collection()
    def run(self, paragraphs: Sequence[str]) -> list[list[Sentence]]:
        """All but cleaning, which comes before there are paragraphs."""
        steps = {step.task.name: step for step in self._steps}
        found = steps["sentences"](paragraphs) if "sentences" in steps else map(_whole, paragraphs)
        placed = [
            [Sentence(span.of(text), span.start) for span in spans]
            for text, spans in zip(paragraphs, found, strict=True)
        ]
        sentences = [sentence for each in placed for sentence in each]
        texts = [sentence.text for sentence in sentences]
        cuts = [each.words for each in steps["tokens"](texts)] if "tokens" in steps else map(_between_spaces, texts)
        for sentence, spans in zip(sentences, cuts, strict=True):
            sentence.tokens = spans
            sentence.words = [Word(sentence.text[start:end], token) for token, (start, end) in enumerate(spans)]
        for step in self._steps:
            if step.task.name in REWRITERS:
                rewritten = REWRITERS[step.task.name](step, [sentence.words for sentence in sentences])
                for sentence, words in zip(sentences, rewritten, strict=True):
                    sentence.words = words
        return placed

    def run_on_documents(self, texts: Sequence[str]) -> list[list[list[Sentence]]]:
        """The sentences of each paragraph of each text."""
        documents = [_PARAGRAPH.findall(text) for text in texts]
        done = iter(self.run([paragraph for paragraphs in documents for paragraph in paragraphs]))
        return [[next(done) for _ in paragraphs] for paragraphs in documents]


def _whole(text: str) -> list[Span]:
    return [Span(len(text) - len(text.lstrip()), len(text.rstrip()))] if text.strip() else []


def _between_spaces(text: str) -> list[Span]:
    return [Span(*word.span()) for word in re.finditer(r"\S+", text)]
