"""`setup`: what the peers and the public suites need beyond the install, whether it is here, and getting it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from harness.adapters.finding_models import locate_model
from harness.adapters.hub import cached_model
from harness.adapters.loading import find
from harness.adapters.registry import Entry, entries, install_command, tool
from harness.adapters.specs import Spec
from harness.data.datasheets import Datasheet, dataset_names, get_datasheet
from harness.data.fetch import data_folder, is_here, locate
from harness.errors import InputError
from harness.protocol import Unavailable

Part = Literal["models", "data"]
PARTS: tuple[Part, ...] = ("models", "data")


class Need(NamedTuple):
    """One thing to download, such as a model. `kind` names a group of them, in the plural."""

    kind: str
    name: str
    is_here: Callable[[], bool]
    get: Callable[[], object]


class Found(NamedTuple):
    """What became of a `Need`. `cause` says why it could not be had."""

    kind: str
    name: str
    state: Literal["here", "downloaded", "missing"]
    cause: str = ""


def set_up(parts: Sequence[str], languages: Sequence[str], data_dir: Path | None, check: bool) -> Iterator[Found]:
    """Get whatever is missing of `parts`, for `languages`; with none named, of all. With `check`, only look.

    One failure does not stop the rest. `data_dir` is as for `locate`.
    """
    for need in _needs(parts, languages, data_dir):
        try:
            if need.is_here():
                yield Found(need.kind, need.name, "here")
            elif check:
                yield Found(need.kind, need.name, "missing")
            else:
                need.get()
                yield Found(need.kind, need.name, "downloaded")
        except (InputError, Unavailable) as error:
            yield Found(need.kind, need.name, "missing", str(error))


def missing_libraries() -> dict[str, str]:
    """The peers that are not installed, each with the command that installs it."""
    families: dict[str, list[Entry]] = {}
    for entry in entries():
        families.setdefault(entry.name.partition("/")[0], []).append(entry)
    return {name: install_command(rows[0]) for name, rows in families.items() if all(map(Entry.missing, rows))}


def _needs(parts: Sequence[str], languages: Sequence[str], data_dir: Path | None) -> Iterator[Need]:
    for part in parts:
        if part not in PARTS:
            raise InputError.unknown("part to set up", part, PARTS)
    data_dir = data_folder(data_dir)
    sheets = [sheet for sheet in map(get_datasheet, dataset_names()) if sheet.files]
    if "models" in (parts or PARTS):
        yield from _peers_models(list(languages) or _scored_languages(sheets))
        yield from _tokenisers()
    if "data" in (parts or PARTS):
        for sheet in sheets:
            if sheet.language in languages or not languages:
                yield Need("Datasets", sheet.name, partial(is_here, sheet, data_dir), partial(locate, sheet, data_dir))


def _scored_languages(sheets: Sequence[Datasheet]) -> list[str]:
    """English first. A language that is only in a parallel text needs no model."""
    languages = {sheet.language for sheet in sheets if not sheet.parallel}
    return sorted(languages, key=lambda lang: (lang != "en", lang))


def _peers_models(languages: list[str]) -> Iterator[Need]:
    for kind, module in (("NLTK's data", "nltk_data"), ("spaCy's models", "spacy_models")):
        wanted, is_installed, download = (
            find(tool(name, module), is_built_in=True) for name in ("wanted", "is_here", "download")
        )
        yield from (
            Need(kind, name, partial(is_installed, name), partial(download, name)) for name in wanted(languages)
        )


def _tokenisers() -> Iterator[Need]:
    """A need for each model that the rows of `encode` have by default, in all the files that those rows read."""
    formats: dict[str, list[Sequence[str]]] = {}
    for entry in entries("encode"):
        for preset in entry.presets:
            if (model := Spec.parse(f"{entry.name}:{preset}").options.get("model")) and not entry.missing():
                formats.setdefault(model, []).append(entry.model_files)
    for model, files in formats.items():
        yield Need("Tokenisers", model, partial(_are_cached, model, files), partial(_fetch, model, files))


def _are_cached(model: str, formats: list[Sequence[str]]) -> bool:
    return all(cached_model(model, None, files) for files in formats)


def _fetch(model: str, formats: list[Sequence[str]]) -> None:
    for files in formats:
        locate_model(model, files)
