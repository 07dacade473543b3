"""An implementation made ready in this process: built and trained, or loaded from a saved model."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.adapters.finding_models import model_of
from harness.adapters.loading import build, find, wants_examples
from harness.adapters.model import build_with
from harness.adapters.name_clashes import search_first
from harness.adapters.programs import COMMAND
from harness.adapters.registry import Entry, entries
from harness.adapters.saving import (
    SavesTokenizer,
    require_replaceable_model,
    require_replaceable_tokenizer,
    save_model,
    save_tokenizer,
)
from harness.adapters.specs import Impl, Spec, name_of
from harness.data.datasheets import get_datasheet
from harness.data.examples import Examples, own_files, read_own, read_split, require_labels
from harness.errors import InputError, JobError, describe
from harness.formats.columns import GivenColumns, columns_text, parse_columns
from harness.formats.records import read_json
from harness.protocol import Adapter, Indexer, Storable, Unavailable
from harness.tasks.capabilities.presenting import training_examples
from harness.tasks.capabilities.reading import SharesData, learn_shared, read_shared, with_shared
from harness.tasks.task import AnyCase, AnyTask


@dataclass(frozen=True, kw_only=True)
class Setup:
    """The arguments of `nlpbench apply` that say what to run."""

    impl: object = None
    """A spec or, from Python, the function, class or object itself."""
    train: Path | None = None
    dataset: str | None = None
    model: Path | None = None
    save: Path | None = None
    save_tokenizer: Path | None = None
    lang: str | None = None
    encoding: str | None = None
    data_dir: Path | None = None
    columns: GivenColumns | None = None
    texts: Sequence[Path] = ()
    """The files that it will be applied to, which `save` must not replace."""
    find: Callable[[str, bool], Any] = find
    """From an entry's target to its class. With `find_target`, the implementation may be a whole pipeline."""

    @property
    def language(self) -> str:
        """The code of the language that adapters are told: `lang`, or else the dataset's, or else English."""
        return self.lang or (get_datasheet(self.dataset).language if self.dataset else "en")

    def prepare(self, task: AnyTask) -> tuple[AnyTask, Adapter[Any, Any]]:
        """`task`, with any collection or vocabulary that the data gives it, and an adapter that is ready to run."""
        if self.model:
            if self.train or self.dataset or self.save:
                raise InputError("A saved model has learned already. Leave out --train, --dataset and --save.")
            adapter = self._load(task, self.model)
            self._check_tokenizer(adapter, str(self.model), inputs=[self.model])
            self._save_tokenizer(task, adapter)
            return task, adapter
        adapter, label = self.build(task), self._choose(task, self.language).label
        if self.save and not isinstance(adapter, Storable):
            raise InputError(f"{label} has no model that can be saved.")
        if self.save:
            require_replaceable_model(self.save, inputs=[self.train, *self.texts, *self._option_files(task)])
        self._check_tokenizer(adapter, label, inputs=[self.train, *self._option_files(task)])
        if isinstance(adapter, Indexer):
            task = with_shared(task, self._collection(task))
            _share(task, adapter, label)
        elif wants_examples(adapter):
            task = teach(task, adapter, self.examples(task, label).cases, label)
        elif self.train or self.dataset:
            raise InputError(f"{label} does not learn. Leave out --train and --dataset, or choose another --impl.")
        if self.save and isinstance(adapter, Storable):
            save_model(adapter, self.save)
        self._save_tokenizer(task, adapter)
        return task, adapter

    def _check_tokenizer(self, adapter: object, label: str, inputs: list[Path | None]) -> None:
        if not self.save_tokenizer:
            return
        if not isinstance(adapter, SavesTokenizer):
            raise InputError(f"{label} cannot be saved as a tokenizer.json. Our subword learners can.")
        if self.save and self.save.resolve() == self.save_tokenizer.resolve():
            raise InputError(f"{self.save}: --save and --save-tokenizer write two formats. Give each its own file.")
        require_replaceable_tokenizer(self.save_tokenizer, [*inputs, *self.texts])

    def _save_tokenizer(self, task: AnyTask, adapter: object) -> None:
        if self.save_tokenizer and isinstance(adapter, SavesTokenizer):
            save_tokenizer(adapter, self.save_tokenizer, nfkc=task.name == "subwords")

    def _option_files(self, task: AnyTask) -> list[Path]:
        return list(map(Path, self._choose(task, self.language).options.values()))

    def prepare_stage(self, task: AnyTask) -> tuple[AnyTask, Adapter[Any, Any], bool]:
        """Like `prepare`, for a pipeline's stage. The third value is true if it still needs examples to learn from."""
        if self.model:
            return *self.prepare(task), False
        adapter: Any = self.build(task)
        learns = wants_examples(adapter)
        if learns and (self.train or self.dataset):
            label = self._choose(task, self.language).label
            return teach(task, adapter, self.examples(task, label).cases, label), adapter, False
        return task, adapter, learns

    def build(self, task: AnyTask) -> Adapter[Any, Any]:
        """The adapter for `task`, built but not trained."""
        impl = self._choose(task, self.language)
        with _blaming(impl.label):
            context = {"lang": self.language, "seed": 0}
            return build_with(model_of(impl), self._find(impl.entry), impl.options, context, task.name)[0]

    def _find(self, entry: Entry) -> Any:
        if not isinstance(self.impl, str | None):
            return self.impl
        if missing := entry.missing():
            raise Unavailable(missing)
        return self.find(entry.target, entry.is_built_in)

    def _choose(self, task: AnyTask, lang: str) -> Impl:
        if self.impl is None:
            usable = [entry for entry in entries(task.name) if entry.is_default and entry.speaks(lang)]
            learns = bool(self.train or self.dataset)
            if not usable:
                raise InputError(f"Choose an implementation of {task.name} for {lang!r} with --impl.")
            return Impl(min(usable, key=lambda entry: entry.learns != learns))
        if not isinstance(self.impl, str):
            return Impl(Entry(task.name, name_of(self.impl), name_of(self.impl)))
        spec = Spec.parse(self.impl)
        if spec.head.startswith(COMMAND):
            raise InputError("A program needs no help from apply: run it on the file yourself.")
        chosen = spec.select(task.name, lang)
        if len(chosen) != 1:
            names = (entry.name for entry in entries(task.name))
            raise InputError.unknown(f"single implementation of {task.name} called", spec.head, names)
        if spec.is_own:
            search_first([str(Path.cwd())])
        return chosen[0]

    def examples(self, task: AnyTask, learner: str) -> Examples:
        """The training examples for `task`. If none were named, the error says that `learner` needs them."""
        if self.train:
            return read_own(task, self.train, self.encoding, columns=parse_columns(columns_text(self.columns)))
        if not self.dataset:
            raise InputError(f"{learner} learns from examples. Give --train, --dataset, or a saved --model.")
        sheet = get_datasheet(self.dataset)
        require_labels(sheet, task)
        return read_split(task, sheet, "train", self.data_dir)

    def _collection(self, task: AnyTask) -> Any:
        if self.train:
            return read_shared(task, own_files(task, self.train, self.encoding))
        if not self.dataset:
            return None
        sheet = get_datasheet(self.dataset)
        require_labels(sheet, task)
        return read_split(task, sheet, "test", self.data_dir).shared

    def _load(self, task: AnyTask, path: Path) -> Adapter[Any, Any]:
        """The file names a registered implementation, and never code to import."""
        if self.impl is not None:
            entry = self._choose(task, self.lang or "en").entry
        else:
            content = read_json(path)
            key = (content.get("task"), content.get("impl")) if isinstance(content, dict) else None
            if not (named := [entry for entry in entries() if (entry.task, entry.name) == key]):
                raise InputError(f"{path}: is not a model that nlpbench saved.")
            if (entry := named[0]).task != task.name:
                raise InputError(f"{path}: is a model for {entry.task}, and not for {task.name}.")
        with _blaming(entry.name):
            kind = self._find(entry)
            if not isinstance(kind, Storable):
                raise InputError("It has no saved models.")
            try:
                adapter: Any = kind.load(str(path))
            except (OSError, ValueError) as error:
                raise InputError(str(error)) from None
        return build(adapter, {}, {}, task.name)[0]


def teach(task: AnyTask, learner: Any, cases: Sequence[AnyCase], label: str) -> AnyTask:
    """Fit `learner`, which errors call `label`, to `cases`. Returns the task with the data that those give it."""
    task = with_shared(task, learn_shared(task, cases))
    _share(task, learner, label)
    with _blaming(label):
        learner.fit(training_examples(task, [(case.input, case.gold) for case in cases]))
    return task


def _share(task: AnyTask, adapter: Any, label: str) -> None:
    if isinstance(task, SharesData):
        with _blaming(label):
            task.share_with(adapter)


class _Missing(JobError, Unavailable):
    """To `apply` it is a failure. In a pipeline's job, it makes the row unavailable."""


@contextmanager
def _blaming(label: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    except Unavailable as error:
        raise _Missing(f"{label} is unavailable: {error}") from None
    except MemoryError:
        raise
    except Exception as error:
        raise JobError(f"{label}: {describe(error)}") from error
