"""A pipeline's file, checked from end to end before any of its stages is built."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Self

from msgspec import Meta, Struct, structs

from harness.adapters.registry import entries
from harness.adapters.specs import Spec
from harness.data.datasheets import dataset_text, get_datasheet
from harness.data.examples import require_labels
from harness.data.locations import BUNDLED
from harness.errors import InputError
from harness.formats.records import TomlFile, require_version
from harness.tasks import get_task

FORMAT_VERSION = 1
BUILT_IN = BUNDLED / "pipelines"
DROP = "none"

_RANKS = {"clean": 0, "sentences": 1, "tokens": 2, "spelling": 3, "normalise": 3, "compounds": 3, "stopwords": 4}
_RANKS |= {"stems": 5, "lemmas": 5}
_REPEATABLE = (_RANKS["normalise"], _RANKS["stopwords"])
_ORDER = "clean, sentences, tokens, then spelling, normalise or compounds, then stopwords, then stems or lemmas"
_RESERVED = ("lang", "output", "ranker", "seed")


class Stage(Struct, frozen=True, forbid_unknown_fields=True):
    """One `[[stage]]` table of a pipeline's file."""

    task: str
    impl: str | None = None
    name: str = ""
    after: str = ""
    """The stage whose output it takes, if not the one above it."""
    dataset: str | None = None
    train: str | None = None
    model: str | None = None
    alternatives: list[str] | None = None
    """What `ablate` tries in its place."""

    def swapped(self, alternative: str) -> Self:
        """This stage with `alternative` in its place: a spec, or a task and a spec, as in `lemmas ref/rules`."""
        task, _, impl = alternative.partition(" ")
        task, impl = (task, impl.strip()) if task in _RANKS else (self.task, alternative)
        return structs.replace(self, task=task, impl=impl or None, model=None)


class _File(Struct, forbid_unknown_fields=True):
    stage: Annotated[list[Stage], Meta(min_length=1)]
    version: int = 1
    summary: str = ""
    lang: str | None = None


@dataclass(frozen=True)
class PipelineSpec:
    """A pipeline's file as it was read, with its stages by name."""

    path: Path
    summary: str
    lang: str | None
    stages: dict[str, Stage]

    @property
    def name(self) -> str:
        """What to give `--impl` to run it."""
        return f"@{self.path.name}" if self.path.parent == BUILT_IN else str(self.path)

    def stages_to(self, output: str | None = None) -> list[Stage]:
        """The stages that lead to the one called `output`, by default the last."""
        name = output or next(reversed(self.stages), "")
        if name and name not in self.stages:
            raise InputError.unknown(f"stage of {self.path.name} called", name, self.stages)
        stages: list[Stage] = []
        while name:
            stages.insert(0, self.stages[name])
            name = stages[0].after
        return stages

    def changed(self, changes: Mapping[str, object], output: str | None = None) -> Self:
        """The stages up to `output`, with `changes`: for a stage's name, a spec to put in its place, or `none`.

        In such a spec, `;` stands for a comma.
        """
        stages = {stage.name: stage for stage in self.stages_to(output)}
        for name, change in changes.items():
            if name not in stages:
                raise InputError.unknown(f"stage of {self.path.name} called", name, stages)
            if change == DROP:
                del stages[name]
            else:
                stages[name] = stages[name].swapped(str(change).replace(";", ","))
                _check_impl(stages[name], self.path.parent)
        linked = [
            structs.replace(stage, after=above) for above, stage in zip(["", *stages], stages.values(), strict=False)
        ]
        for stage in linked:
            _check_order(stage, stages.get(stage.after))
        return replace(self, stages={stage.name: stage for stage in linked})


def built_in_names() -> list[str]:
    """The names of the pipelines that come with nlpbench."""
    return sorted(path.stem for path in BUILT_IN.glob("*.toml"))


def is_pipeline(name: str) -> bool:
    """Whether `name` is that of a TOML file or of a built-in pipeline."""
    return name.lower().endswith(".toml") or name in built_in_names()


def read_pipeline(name: str | Path) -> PipelineSpec:
    """The pipeline in the file `name`, or else the built-in one of that name. Its paths are relative to its file."""
    path, stem = Path(name), str(name).removesuffix(".toml")
    if not path.is_file() and stem.removeprefix("@") in built_in_names():
        path = BUILT_IN / f"{stem.removeprefix('@')}.toml"
    elif not path.suffix and not path.exists():
        raise InputError.unknown("pipeline", stem, built_in_names())
    file = TomlFile(path)
    require_version(file.content.get("version", 1), FORMAT_VERSION, path)
    content = file.convert(_File)
    stages: dict[str, Stage] = {}
    for index, given in enumerate(content.stage):
        repeats = sum(other.task == given.task for other in stages.values())
        name = given.name or given.task + (str(repeats + 1) if repeats else "")
        stage = structs.replace(given, name=name, after=given.after or next(reversed(stages), ""))
        try:
            _check(stage, stages, path.parent)
        except InputError as error:
            raise file.error(f"stage[{index}]", f"stage {index + 1} ({name}): {error}") from None
        stages[name] = stage
    return PipelineSpec(path, content.summary, content.lang, stages)


def _check(stage: Stage, above: Mapping[str, Stage], folder: Path) -> None:
    if stage.task not in _RANKS:
        raise InputError.unknown("task for a stage called", stage.task, _RANKS)
    if stage.name in above or stage.name in _RESERVED or not re.fullmatch(r"[^\W\d]\w*", stage.name):
        raise InputError(f"A name is one word, used once, and none of {', '.join(_RESERVED)}.")
    if stage.after and stage.after not in above:
        raise InputError.unknown("earlier stage called", stage.after, above)
    _check_order(stage, above.get(stage.after))
    if sum(source is not None for source in (stage.dataset, stage.train, stage.model)) > 1:
        raise InputError("Give only one of dataset, train and model.")
    if stage.dataset:
        require_labels(get_datasheet(dataset_text(stage.dataset, folder)), get_task(stage.task))
    for path in filter(None, (stage.train, stage.model)):
        if not (folder / path).exists():
            raise InputError(f"There is no file {folder / path}.")
    for each in (stage, *map(stage.swapped, stage.alternatives or ())):
        _check_impl(each, folder)


def _check_order(stage: Stage, before: Stage | None) -> None:
    rank = _RANKS[stage.task]
    if before and (rank < _RANKS[before.task] or (rank == _RANKS[before.task] and rank not in _REPEATABLE)):
        raise InputError(f"{stage.task} is out of order: it cannot follow {before.task}. The order is {_ORDER}.")


def _check_impl(stage: Stage, folder: Path) -> None:
    if stage.impl and not (spec := Spec.parse(stage.impl, folder)).applies_to(stage.task):
        names = (entry.name for entry in entries(stage.task))
        raise InputError.unknown(f"implementation of {stage.task} called", spec.head, names)
