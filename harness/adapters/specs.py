"""What `--impl` means: a registered name, a pattern over the names, or the user's own code."""

import contextlib
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, Self

from harness.adapters.options import parse_options
from harness.adapters.programs import COMMAND, split_command
from harness.adapters.registry import Entry, entries
from harness.errors import InputError, readable

_OWN_CODE = re.compile(r"(?P<head>(?:.+?\.py|[^\W\d][\w.]*):[^\W\d][\w.]*)(?::(?P<options>.*))?", re.DOTALL)
_PIPELINE = re.compile(r"(?P<head>[^=]+?\.toml)(?::(?P<options>.*))?", re.DOTALL)
_PIPELINE_ADAPTERS = {"pipeline": "Annotator", "retrieval": "Searcher"}


@dataclass(frozen=True)
class Impl:
    """One row of a benchmark."""

    entry: Entry
    options: Mapping[str, str] = field(default_factory=dict)
    named: bool = False
    """It was asked for by its full name, and not by a pattern."""
    folder: Path | None = None
    """For the user's own code, where its paths start from."""
    pickled: bytes | None = None
    varied: tuple[str, ...] = ()
    """The options that a sweep sets."""
    train_size: int | float | None = None
    seed: int | None = None

    @property
    def written_options(self) -> str:
        return _write(self.options)

    @property
    def label(self) -> str:
        options, setting = self.written_options, _write(self._setting)
        return readable(self.entry.name + (options and f":{options}") + (setting and f"@{setting}"))

    @property
    def sweep(self) -> dict[str, str]:
        return {name: self.options[name] for name in self.varied} | self._setting

    @property
    def may_learn(self) -> bool:
        """Of other people's code, only its job can tell."""
        return self.entry.learns or not (self.entry.is_built_in or self.entry.target.startswith(COMMAND))

    @property
    def _setting(self) -> dict[str, str]:
        setting = {"train": self.train_size, "seed": self.seed}
        return {name: str(value) for name, value in setting.items() if value is not None}


@dataclass(frozen=True)
class Spec:
    head: str
    options: Mapping[str, str] = field(default_factory=dict)
    folder: Path | None = None
    """Set for the user's own code."""
    pickled: bytes | None = None

    @classmethod
    def parse(cls, given: Any, folder: Path = Path()) -> Self:
        """Text, or a Python object, or an object with a name as (name, object)."""
        if not isinstance(given, str):
            name, thing = given if isinstance(given, tuple) else (_name_of(given), given)
            return cls(name, folder=folder, pickled=_pickle(thing, name))
        if given.startswith(COMMAND):
            split_command(given)
            return cls(given, folder=folder)
        if own := _PIPELINE.fullmatch(given) or _OWN_CODE.fullmatch(given):
            return cls(own["head"], parse_options(own["options"] or "", given), folder)
        head, _, options = given.partition(":")
        if head.endswith(".py"):
            raise InputError(f"{given}: say which class or function of the file to run, as in {head}:Name.")
        if not any(fnmatchcase(entry.name, head) for entry in entries()):
            raise InputError.unknown("implementation", head, (entry.name for entry in entries()))
        return cls(head, parse_options(options, given))

    @property
    def is_own(self) -> bool:
        return self.folder is not None

    @property
    def is_pipeline(self) -> bool:
        return self.head.endswith(".toml") and self.is_own and not self.head.startswith(COMMAND) and not self.pickled

    def applies_to(self, task: str) -> bool:
        return self.is_own or any(fnmatchcase(entry.name, self.head) for entry in entries(task))

    def select(self, task: str, lang: str, suite_rows: Sequence[Impl] = ()) -> list[Impl]:
        """A pattern chooses among the suite's rows or, if it matches none, among the presets for the language."""
        if self.is_own:
            if self.is_pipeline and task not in _PIPELINE_ADAPTERS:
                raise InputError(f"{self.head}: a pipeline runs in the tasks pipeline and retrieval, not in {task}.")
            entry = Entry(task, self.head, f"{self.head}:{_PIPELINE_ADAPTERS[task]}" if self.is_pipeline else self.head)
            return [Impl(entry, self.options, named=True, folder=self.folder, pickled=self.pickled)]
        matches = [entry for entry in entries(task) if fnmatchcase(entry.name, self.head)]
        if not any(character in self.head for character in "*?["):
            return [Impl(entry, self.options, named=True) for entry in matches]
        rows = [row for row in suite_rows if row.entry in matches] or [
            Impl(entry, parse_options(preset, entry.name))
            for entry in matches
            if entry.speaks(lang)
            for preset in entry.presets
        ]
        return [replace(row, options={**row.options, **self.options}, named=False) for row in rows]


def _write(values: Mapping[str, str]) -> str:
    return ",".join(f"{name}={value}" for name, value in values.items())


def _name_of(thing: object) -> str:
    return getattr(thing, "__name__", type(thing).__name__)


def _pickle(thing: object, name: str) -> bytes:
    """What a script, a notebook or a test defines travels whole, since a worker may be unable to import it."""
    import cloudpickle

    if not callable(thing) and not hasattr(thing, "predict"):
        raise InputError(f"{name}: expected a spec, a function, or a class or object with `predict`.")
    module = sys.modules.get(getattr(thing, "__module__", None) or "")
    with contextlib.ExitStack() as stack:
        if module and not _is_importable(module.__name__):
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            return bytes(cloudpickle.dumps(thing))
        except Exception as error:
            raise InputError(
                f"{name}: cannot be sent to its job's process ({error}). Give it as file.py:name."
            ) from None


def _is_importable(name: str) -> bool:
    """pytest's importlib mode, for one, makes modules that no finder would find."""
    top = name.partition(".")[0]
    found = (finder.find_spec(top, None) for finder in sys.meta_path if "pytest" not in type(finder).__module__)
    return top != "__main__" and any(found)
