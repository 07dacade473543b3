"""What the user asked to run."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from harness.errors import InputError, readable
from harness.formats.files import TextFile

DEFAULT_TIMEOUT = 900.0
DEFAULT_MEMORY_MB = 4096.0
QUICK = "quick"
"""The suite for a first run. It uses two lanes, and ends with a short summary."""


@dataclass(frozen=True, kw_only=True)
class Request:
    """The arguments of `nlpbench run`."""

    tasks: Sequence[str] = ()
    suite: str | None = None
    dataset: str | None = None
    train: Path | TextFile | None = None
    test: Path | TextFile | None = None
    text: Path | TextFile | None = None
    """This, `test` and `train` are paths or, from Python, the data itself."""
    split: str = "test"
    impls: Sequence[object] = ()
    """Specs or, from Python, implementations themselves, alone or as (name, implementation)."""
    lang: str | None = None
    encoding: str | None = None
    data_dir: Path | None = None
    limit: int | None = None
    timeout: float | None = None
    memory: float = DEFAULT_MEMORY_MB
    seed: int = 0
    jobs: int = 1
    lanes: int | None = None
    scheduler: str | None = None
    fresh: bool = False
    growth: bool = False
    columns: str | None = None
    parallel: bool = False

    def __post_init__(self) -> None:
        for flag in ("limit", "timeout", "memory", "jobs", "lanes"):
            if (value := getattr(self, flag)) is not None and not value > 0:
                raise InputError(f"--{flag} must be more than 0.")
        if not 0 <= self.seed < 2**32:
            raise InputError(f"--seed must be from 0 to {2**32 - 1}.")
        if self.scheduler and (self.jobs > 1 or (self.lanes or 1) > 1):
            flag = "jobs" if self.jobs > 1 else "lanes"
            raise InputError(f"With --scheduler, its workers decide how many jobs run at once. Leave out --{flag}.")
        if self.text and (self.test or self.suite or self.parallel or self.split != "test"):
            flag = "test" if self.test else "suite" if self.suite else "parallel" if self.parallel else "split"
            raise InputError(f"--text is for text without gold labels, and --{flag} is not. Leave one of them out.")
        if self.suite and (self.train or self.test):
            raise InputError("A suite names its own data. Leave out --suite to use --train and --test.")
        if self.columns and not (self.train or self.test or self.text or self.suite):
            raise InputError("--columns describes your own files. Add --test, --text or --train.")
        if self.parallel and not (isinstance(self.test, Path) and self.test.is_dir()):
            raise InputError(
                "--parallel needs --test FOLDER, with a file for each language, such as en.txt and ru.txt."
            )
        if self.train and not (self.test or self.text or self.dataset):
            raise InputError("--train needs something to test on. Add --test or --dataset.")

    def command(self) -> str:
        """The command line that asks for the same."""
        words = ["nlpbench", "run", *self.tasks]
        for field in fields(self):
            if field.name not in ("tasks", "impls") and (value := getattr(self, field.name)) != field.default:
                value = value.name if isinstance(value, TextFile) else value
                if field.name == "dataset" and Path(value).is_absolute():  # reports name a treebank by its folder alone
                    value = Path(value).name
                words += [f"--{field.name.replace('_', '-')}", *([] if value is True else [str(value)])]
        for spec in self.impls:
            words += ["--impl", spec if isinstance(spec, str) else "<a Python object>"]
        return readable(shlex.join(words))
