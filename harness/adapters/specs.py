"""What `--impl` means: a registered name, a pattern over the names, or the user's own code."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, Self

from harness.adapters.libraries.adapting import require_usable
from harness.adapters.options import parse_options
from harness.adapters.pickling import pickled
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
    name: str = ""
    """What the user calls the row, in place of its spec."""
    trained_on: str = ""
    """The dataset that it learns from, if that is not the benchmark's own."""
    predictions: str | Path = ""
    """For a row that is not run: a file of its outputs, or the name of those that come with the dataset."""

    @property
    def written_options(self) -> str:
        """Its options as a spec writes them: `name=value,name=value`."""
        return _write(self.options)

    @property
    def label(self) -> str:
        """The row's name in reports: its spec or given name, and after an `@` what it learns from and its seed."""
        setting = ",".join(filter(None, [self.trained_on and f"train={self.learns_from}", _write(self._setting)]))
        options = self.written_options
        return readable((self.name or self.entry.name + (options and f":{options}")) + (setting and f"@{setting}"))

    @property
    def learns_from(self) -> str:
        """The name of `trained_on`, which may be a folder."""
        return Path(self.trained_on).name

    @property
    def sweep(self) -> dict[str, str]:
        """The values that a sweep gave this row, by name."""
        return {name: self.options[name] for name in self.varied} | self._setting

    @property
    def may_learn(self) -> bool:
        """Whether it may need training examples. For the user's own code, only running it can tell."""
        is_own_code = not (self.entry.is_built_in or self.entry.target.startswith(COMMAND) or self.predictions)
        return self.entry.learns or is_own_code

    @property
    def _setting(self) -> dict[str, str]:
        setting = {"train": self.train_size, "seed": self.seed}
        return {name: str(value) for name, value in setting.items() if value is not None}


@dataclass(frozen=True)
class Spec:
    """What the user asked for: a name, a pattern, a file or a command in `head`, and the options after it."""

    head: str
    options: Mapping[str, str] = field(default_factory=dict)
    folder: Path | None = None
    """Set for the user's own code."""
    pickled: bytes | None = None
    name: str = ""
    """What the user calls its row, in place of the spec."""

    @classmethod
    def parse(cls, given: Any, folder: Path = Path()) -> Self:
        """Read `given`: a spec as text, a Python object, or a pair of a name and either. Paths start at `folder`."""
        if not isinstance(given, str):
            is_named = isinstance(given, tuple) and len(given) == 2
            name, thing = (str(given[0]), given[1]) if is_named else (name_of(given), given)
            if isinstance(thing, str):
                spec = cls.parse(thing, folder)
                if spec._is_pattern:
                    raise InputError(f"{name}: a name is for one row, but {thing} is a pattern. Give a full name.")
                return replace(spec, name=name)
            try:
                require_usable(thing)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            return cls(name, folder=folder, pickled=pickled(thing, name))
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
        """Whether it is the user's own code, program or pipeline, and not in the registry."""
        return self.folder is not None

    @property
    def is_pipeline(self) -> bool:
        """Whether it names a pipeline's file."""
        return self.head.endswith(".toml") and self.is_own and not self.head.startswith(COMMAND) and not self.pickled

    @property
    def _is_pattern(self) -> bool:
        return not self.is_own and any(character in self.head for character in "*?[")

    def applies_to(self, task: str) -> bool:
        """Whether it can give a row in the task called `task`."""
        return self.is_own or any(fnmatchcase(entry.name, self.head) for entry in entries(task))

    def select(self, task: str, lang: str, suite_rows: Sequence[Impl] = ()) -> list[Impl]:
        """Its rows in `task`.

        A pattern chooses among `suite_rows` or, if it matches none, among the presets for the language `lang`.
        """
        if self.is_own:
            if self.is_pipeline and task not in _PIPELINE_ADAPTERS:
                raise InputError(f"{self.head}: a pipeline runs in the tasks pipeline and retrieval, not in {task}.")
            entry = Entry(task, self.head, f"{self.head}:{_PIPELINE_ADAPTERS[task]}" if self.is_pipeline else self.head)
            return [Impl(entry, self.options, named=True, folder=self.folder, pickled=self.pickled, name=self.name)]
        matches = [entry for entry in entries(task) if fnmatchcase(entry.name, self.head)]
        if not self._is_pattern:
            return [Impl(entry, self.options, named=True, name=self.name) for entry in matches]
        rows = [row for row in suite_rows if row.entry in matches] or [
            Impl(entry, parse_options(preset, entry.name))
            for entry in matches
            if entry.speaks(lang)
            for preset in entry.presets
        ]
        return [replace(row, options={**row.options, **self.options}, named=False) for row in rows]


def _write(values: Mapping[str, str]) -> str:
    return ",".join(f"{name}={value}" for name, value in values.items())


def name_of(thing: object) -> str:
    """What a function, a class or an object is called in reports, if the user gives it no name."""
    return getattr(thing, "__name__", type(thing).__name__)
