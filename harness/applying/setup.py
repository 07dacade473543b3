"""An implementation made ready in this process: built and trained, or loaded from a saved model."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.data.datasheets import get_datasheet
from harness.data.examples import Examples, own_files, read_own, read_split, require_labels
from harness.errors import InputError, JobError
from harness.formats.records import read_json
from harness.protocol import Adapter, Indexer, Storable, Unavailable
from harness.registry import Entry, entries
from harness.runner.command import COMMAND
from harness.runner.loading import build, find, wants_examples
from harness.runner.specs import Impl, Spec
from harness.runner.timing import describe
from harness.task import Case
from harness.tasks import AnyTask


@dataclass(frozen=True, kw_only=True)
class Setup:
    """The arguments of `nlpbench apply` that say what to run."""

    impl: str | None = None
    train: Path | None = None
    dataset: str | None = None
    model: Path | None = None
    save: Path | None = None
    lang: str | None = None
    encoding: str | None = None
    data_dir: Path | None = None

    @property
    def language(self) -> str:
        return self.lang or (get_datasheet(self.dataset).language if self.dataset else "en")

    def prepare(self, task: AnyTask) -> tuple[AnyTask, Adapter[Any, Any]]:
        """The adapter, and the task as it is with the background of this data."""
        if self.model:
            if self.train or self.dataset or self.save:
                raise InputError("A saved model has learned already. Leave out --train, --dataset and --save.")
            return task, self._load(task, self.model)
        adapter, label = self.build(task), self._choose(task, self.language).label
        if self.save and not isinstance(adapter, Storable):
            raise InputError(f"{label} has no model that can be saved.")
        if isinstance(adapter, Indexer):
            task = task.against(self._collection(task))
            with _blaming(label):
                task.introduce(adapter)
        elif wants_examples(adapter):
            task = teach(task, adapter, self.examples(task, label).cases, label)
        elif self.train or self.dataset:
            raise InputError(f"{label} does not learn. Leave out --train and --dataset, or choose another --impl.")
        if self.save and isinstance(adapter, Storable):
            try:
                adapter.save(str(self.save))
            except OSError as error:
                raise InputError.from_os(self.save, "write it", error) from None
        return task, adapter

    def prepare_stage(self, task: AnyTask) -> tuple[AnyTask, Adapter[Any, Any], bool]:
        """For a pipeline. The last says that it learns, and has been given nothing to learn from yet."""
        if self.model:
            return *self.prepare(task), False
        adapter: Any = self.build(task)
        learns = wants_examples(adapter)
        if learns and (self.train or self.dataset):
            label = self._choose(task, self.language).label
            return teach(task, adapter, self.examples(task, label).cases, label), adapter, False
        return task, adapter, learns

    def build(self, task: AnyTask) -> Adapter[Any, Any]:
        impl = self._choose(task, self.language)
        with _blaming(impl.label):
            return build(_find(impl.entry), impl.options, {"lang": self.language, "seed": 0})[0]

    def _choose(self, task: AnyTask, lang: str) -> Impl:
        if self.impl is None:
            usable = [entry for entry in entries(task.name) if entry.is_default and entry.speaks(lang)]
            learns = bool(self.train or self.dataset)
            if not usable:
                raise InputError(f"Choose an implementation of {task.name} for {lang!r} with --impl.")
            return Impl(min(usable, key=lambda entry: entry.learns != learns))
        spec = Spec.parse(self.impl)
        if spec.head.startswith(COMMAND):
            raise InputError("A program needs no help from apply: run it on the file yourself.")
        chosen = spec.select(task.name, lang)
        if len(chosen) != 1:
            names = (entry.name for entry in entries(task.name))
            raise InputError.unknown(f"single implementation of {task.name} called", spec.head, names)
        if spec.is_own:
            sys.path.insert(0, str(Path.cwd()))
        return chosen[0]

    def examples(self, task: AnyTask, learner: str) -> Examples:
        if self.train:
            return read_own(task, self.train, self.encoding)
        if not self.dataset:
            raise InputError(f"{learner} learns from examples. Give --train, --dataset, or a saved --model.")
        sheet = get_datasheet(self.dataset)
        require_labels(sheet, task)
        return read_split(task, sheet, "train", self.data_dir)

    def _collection(self, task: AnyTask) -> Any:
        if self.train:
            return task.background_in(task.formats[-1], own_files(task, self.train, self.encoding))
        if not self.dataset:
            return None
        sheet = get_datasheet(self.dataset)
        require_labels(sheet, task)
        return read_split(task, sheet, "test", self.data_dir).background

    def _load(self, task: AnyTask, path: Path) -> Adapter[Any, Any]:
        """The file names a registered implementation, and never code to import."""
        if self.impl:
            entry = self._choose(task, self.lang or "en").entry
        else:
            content = read_json(path)
            key = (content.get("task"), content.get("impl")) if isinstance(content, dict) else None
            if not (named := [entry for entry in entries() if (entry.task, entry.name) == key]):
                raise InputError(f"{path}: is not a model that nlpbench saved.")
            if (entry := named[0]).task != task.name:
                raise InputError(f"{path}: is a model for {entry.task}, and not for {task.name}.")
        with _blaming(entry.name):
            kind = _find(entry)
            if not isinstance(kind, Storable):
                raise InputError("It has no saved models.")
            try:
                adapter: Any = kind.load(str(path))
            except (OSError, ValueError) as error:
                raise InputError(str(error)) from None
        return adapter  # type: ignore[no-any-return]


def teach(task: AnyTask, learner: Any, cases: Sequence[Case[Any, Any]], label: str) -> AnyTask:
    """Returns the task, knowing the background of these examples."""
    task = task.against(task.background_from(cases))
    with _blaming(label):
        task.introduce(learner)
        learner.fit([task.example(case.input, case.gold) for case in cases])
    return task


class _Missing(JobError, Unavailable):
    """To `apply` it is a failure. In a pipeline's job, it makes the row unavailable."""


def _find(entry: Entry) -> Any:
    if missing := entry.missing():
        raise Unavailable(missing)
    return find(entry.target)


@contextmanager
def _blaming(label: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    except Unavailable as error:
        raise _Missing(f"{label} is unavailable: {error}") from None
    except Exception as error:
        raise JobError(f"{label}: {describe(error)}") from error
