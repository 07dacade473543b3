"""Names to lazy import strings. Listing the implementations imports none of them."""

import logging
import re
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from harness.formats.records import TomlFile, convert

log = logging.getLogger("nlpbench")

_PLUG_IN_GROUP = "nlpbench.impls"
_CATALOGUE = Path(__file__).with_name("registry.toml")


@dataclass(frozen=True)
class Entry:
    """What is known of an implementation without importing it."""

    task: str
    name: str
    """`family/name`."""
    target: str
    """`module:Class`."""
    summary: str = ""
    languages: tuple[str, ...] = ()
    """None listed means any."""
    needs: tuple[str, ...] = ()
    """Modules that must be installed."""
    install: str = ""
    """The command that installs them, if `pip install` with their names does not."""
    learns: bool = False
    pretrained_on: str = ""
    lexicon: str = ""
    """The outside word list that it uses."""
    presets: tuple[str, ...] = ("",)
    """The options of each row that it gets when a pattern chooses it."""
    max_length: int | None = None
    """On longer inputs it is so slow that it runs only when named in full."""
    environment: tuple[str, ...] = ()
    """Environment variables that change what it loads."""
    is_default: bool = False
    """`apply` chooses it: one that learns if it is given examples, and otherwise one that does not."""
    max_examples: int | None = None
    """Like `max_length`, for the number of test examples, and a tenth of that of the training ones."""
    is_floor: bool = False
    """It is there to be beaten, so a report does not offer it as the fastest."""
    is_repeatable: bool = True
    """False if it learns another model each time, whatever the seed."""
    is_baseline: bool = False
    """It was not made for this task, so it is never named as a rival."""
    learns_slowly: bool = False
    """It takes long to learn, however little data there is, so it runs only when named in full."""
    model_files: tuple[str, ...] = ()
    """The files that it can load a model from, best first. Its option `model` may then be a folder or a hub's name."""
    lexicon_languages: tuple[str, ...] = ()
    """The languages in which it uses `lexicon`. None listed means all."""
    borrows_lexicon: bool = False
    """Its `lexicon` is another library's, so it is not set against a rival that has none."""

    def lexicon_in(self, lang: str) -> str:
        """The outside word list that it uses in the language `lang`; empty if none."""
        return self.lexicon if lang in self.lexicon_languages or not self.lexicon_languages else ""

    def speaks(self, lang: str) -> bool:
        """Whether it can be used for the language `lang`."""
        return lang in self.languages or not self.languages

    @property
    def is_built_in(self) -> bool:
        """Whether it comes with nlpbench, and not from a plug-in or the user."""
        return self in _built_in()

    def missing(self) -> str:
        """What must be installed first, and how; empty if nothing."""
        absent = _absent(self)
        return f"Needs {' and '.join(absent)}. Run: {install_command(self)}" if absent else ""


def install_command(entry: Entry) -> str:
    """The command that installs what `entry` lacks."""
    return entry.install or " ".join(["pip install", *_absent(entry)])


def _absent(entry: Entry) -> list[str]:
    return [module for module in entry.needs if find_spec(module) is None]


def entries(task: str | None = None) -> list[Entry]:
    """The built-in entries and those of plug-ins: for `task`, or for all tasks."""
    return [entry for entry in (*_built_in(), *_plug_ins()) if task in (None, entry.task)]


def tool(name: str, module: str = "trees") -> str:
    """The import string of the function `name`, which a command calls. `module` is a key of the table `tools`."""
    return f"{TomlFile(_CATALOGUE).content['tools'][module]}:{name}"


@cache
def _built_in() -> list[Entry]:
    catalogue = TomlFile(_CATALOGUE).content
    families, _ = catalogue.pop("families"), catalogue.pop("tools")
    return [
        convert({"task": task, "name": name, **families[name.split("/")[0]], **fields}, Entry, _CATALOGUE)
        for task, table in catalogue.items()
        for name, fields in table.items()
    ]


@cache
def _plug_ins() -> list[Entry]:
    """Each entry point is an `Entry` or a list of them. A broken one is announced, and costs only its own rows."""
    found: list[Entry] = []
    for point in sorted(entry_points(group=_PLUG_IN_GROUP), key=lambda point: point.name):
        try:
            loaded = point.load()
            for entry in loaded if isinstance(loaded, list | tuple) else [loaded]:
                _require_new(entry, [*_built_in(), *found])
                found.append(entry)
        except Exception as error:
            log.warning("The plug-in %s (%s) is broken: %s", point.name, point.value, error)
    return found


def _require_new(entry: object, known: list[Entry]) -> None:
    if not isinstance(entry, Entry):
        raise TypeError(f"expected an nlpbench.Entry, found {entry!r}")
    if not re.fullmatch(r"[\w-]+/[\w-]+", entry.name):
        raise ValueError(f"the name {entry.name!r} is not like family/name")
    if any((other.task, other.name) == (entry.task, entry.name) for other in known):
        raise ValueError(f"{entry.task} already has an implementation called {entry.name}")
