"""What `--impl` means: a registered name, a pattern over the names, or the user's own code."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Self

from harness.errors import InputError
from harness.registry import Entry, entries
from harness.runner.options import parse_options

_OWN_CODE = re.compile(r"(?P<head>(?:.+?\.py|[^\W\d][\w.]*):[^\W\d][\w.]*)(?::(?P<options>.*))?", re.DOTALL)


@dataclass(frozen=True)
class Impl:
    """One row of a benchmark."""

    label: str
    entry: Entry
    options: Mapping[str, str] = field(default_factory=dict)
    named: bool = False
    """It was asked for by its full name, and not by a pattern."""
    registered: bool = True

    @classmethod
    def of(cls, entry: Entry, options: Mapping[str, str], named: bool = False, registered: bool = True) -> Self:
        written = ",".join(f"{name}={value}" for name, value in options.items())
        return cls(f"{entry.name}:{written}" if written else entry.name, entry, options, named, registered)


@dataclass(frozen=True)
class Spec:
    text: str
    head: str
    options: Mapping[str, str]
    is_own: bool

    @classmethod
    def parse(cls, text: str) -> Self:
        if own := _OWN_CODE.fullmatch(text):
            return cls(text, own["head"], parse_options(own["options"] or "", text), is_own=True)
        head, _, options = text.partition(":")
        if head.endswith(".py"):
            raise InputError(f"{text}: say which class or function of the file to run, as in {head}:Name.")
        spec = cls(text, head, parse_options(options, text), is_own=False)
        if not any(fnmatchcase(entry.name, head) for entry in entries()):
            raise InputError.unknown("implementation", head, (entry.name for entry in entries()))
        return spec

    @property
    def is_pattern(self) -> bool:
        return not self.is_own and any(character in self.head for character in "*?[")

    def applies_to(self, task: str) -> bool:
        return self.is_own or any(fnmatchcase(entry.name, self.head) for entry in entries(task))

    def select(self, task: str, lang: str, suite_rows: Sequence[Impl] = ()) -> list[Impl]:
        """A pattern gives each match its rows in the suite, or else its presets, and skips other languages."""
        if self.is_own:
            return [Impl.of(Entry(task, self.head, self.head), self.options, named=True, registered=False)]
        matches = [entry for entry in entries(task) if fnmatchcase(entry.name, self.head)]
        if not self.is_pattern:
            return [Impl.of(entry, self.options, named=True) for entry in matches]
        return [
            Impl.of(entry, {**options, **self.options})
            for entry in matches
            if lang in entry.languages or not entry.languages
            for options in [row.options for row in suite_rows if row.entry == entry]
            or [parse_options(preset, entry.name) for preset in entry.presets]
        ]
