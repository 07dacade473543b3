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
from harness.adapters.pipelines.words import REWRITERS, Sentence
from harness.adapters.setup import Setup, teach
from harness.errors import InputError, JobError, describe
from harness.formats.wrapping import Unwrapped
from harness.garbage_collection import without_garbage_collection
from harness.protocol import Adapter, Span, Unavailable
from harness.tasks import get_task
from harness.tasks._token_layers import Layers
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
    """The stages of `spec`, built for the language `lang`. Datasets that they name are looked for in `data_dir`.

    Without a sentences stage, a paragraph is one sentence. Without a tokens stage, white space divides words.
    """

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
        """Whether a stage still needs examples to learn from."""
        return any(step.is_waiting for step in self._steps)

    def drop_untaught(self, task: str) -> None:
        """Do without any stage of `task` that still needs examples."""
        self._steps = [step for step in self._steps if not (step.is_waiting and step.task.name == task)]
        self.tasks = [step.task.name for step in self._steps]

    def learn(self, examples_for: Callable[[AnyTask], Sequence[AnyCase]]) -> None:
        """Train each stage that needs it, on what `examples_for` gives for its task."""
        for step in self._steps:
            if step.is_waiting:
                with self._naming(step.name):
                    teach(step.task, step.adapter, examples_for(step.task), step.name)
                step.is_waiting = False

    def clean(self, texts: Sequence[str]) -> Sequence[str]:
        """The main text of each of `texts` if there is a clean stage, and otherwise `texts` themselves."""
        return self._steps[0](texts) if "clean" in self.tasks else texts

    def sentences(self, paragraphs: Sequence[str]) -> list[list[Sentence]]:
        """The sentences of each of `paragraphs`, as yet without tokens."""
        joined = list(map(Unwrapped, paragraphs))
        texts = [each.text for each in joined]
        found = self._steps[self.tasks.index("sentences")](texts) if "sentences" in self.tasks else map(_whole, texts)
        return [
            [Sentence(span.of(paragraph.text), span.start, paragraph) for span in spans]
            for paragraph, spans in zip(joined, found, strict=True)
        ]

    @without_garbage_collection()
    def run(self, paragraphs: Sequence[str]) -> list[list[Sentence]]:
        """The sentences of each of `paragraphs`, after every stage but cleaning, which comes before paragraphs."""
        steps = {step.task.name: step for step in self._steps}
        placed = self.sentences(paragraphs)
        sentences = [sentence for each in placed for sentence in each]
        texts = [sentence.text for sentence in sentences]
        cuts = steps["tokens"](texts) if "tokens" in steps else map(_between_spaces, texts)
        for sentence, layers in zip(sentences, cuts, strict=True):
            sentence.divide(layers)
        for step in self._steps:
            if step.task.name in REWRITERS:
                rewritten = REWRITERS[step.task.name](step, [sentence.words for sentence in sentences])
                for sentence, words in zip(sentences, rewritten, strict=True):
                    sentence.words = words
        return placed

    def run_on_documents(self, texts: Sequence[str]) -> list[list[list[Sentence]]]:
        """Like `run`, for whole `texts`: the sentences of each paragraph of each."""
        documents = [_PARAGRAPH.findall(text) for text in texts]
        done = iter(self.run([paragraph for paragraphs in documents for paragraph in paragraphs]))
        return [[next(done) for _ in paragraphs] for paragraphs in documents]


def _whole(text: str) -> list[Span]:
    return [Span(len(text) - len(text.lstrip()), len(text.rstrip()))] if text.strip() else []


def _between_spaces(text: str) -> Layers:
    return Layers([Span(*word.span()) for word in re.finditer(r"\S+", text)])
