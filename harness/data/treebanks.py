"""The folder of a Universal Dependencies treebank, described in the fields of a datasheet."""

import re
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from harness.errors import InputError, readable
from harness.formats.files import read_file
from harness.tasks import all_tasks
from harness.tasks.capabilities.reading import recognises

_FILE = re.compile(r"(?P<id>(?P<language>[a-z]{2,3})(?:_\w+)?)-ud-(?:\w+-)??(?P<split>train|dev|test)[\w-]*\.conllu")
_METADATA = re.compile(r"^(License|Genre|Lemmas|Contributors):[ \t]*(.*\S)", re.MULTILINE)
_FORM = re.compile(r"^\d+\t([^\t\n]+)\t", re.MULTILINE)
_NAMED_CONTRIBUTORS = 5
_LEMMA_CAVEATS = {
    "not available": "The treebank's README says that it has no lemmas, so no figure for lemmas means anything.",
    "automatic": "The treebank's lemmas are a program's output, so figures for lemmas and stems favour its like.",
}


def treebank_fields(folder: Path) -> dict[str, Any]:
    """The datasheet of the treebank in `folder`, from its files and its README. Raises `InputError` if it is none."""
    language, files = _language_and_files(folder)
    name, metadata = readable(folder.resolve().name), _metadata(folder)
    if "train" not in files and "dev" in files:
        files["train"] = files.pop("dev")
    test, lemmas = folder / files["test"][0], metadata.get("Lemmas", "not stated")
    state = test.stat()
    tasks = _tasks(test, (state.st_ino, state.st_size, state.st_mtime_ns), has_lemmas=lemmas != "not available")
    genres = ", ".join(metadata.get("Genre", "").split())
    return {
        "name": name,
        "title": f"The Universal Dependencies treebank {name}" + f": {genres}" * bool(genres),
        "language": language,
        "labels": "gold" if metadata else "user's own",
        "tasks": list(tasks),
        "credit": _credit(metadata.get("Contributors", "")),
        "terms": metadata.get("License", "Not stated"),
        "folder": name,
        "location": str(folder),
        "format": "conllu",
        "splits": {split: {"files": files[split]} for split in ("train", "dev", "test") if split in files},
        "caveat": _LEMMA_CAVEATS.get(lemmas, ""),
        "statement": {"situation": genres or "not stated", "annotation": f"Lemmas: {lemmas}"},
    }


def _language_and_files(folder: Path) -> tuple[str, dict[str, list[str]]]:
    """The code that the names of the files start with, and the files of each split."""
    if not folder.is_dir():
        cause = "is a file. Give it to --test or --train" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {cause}. A dataset is a name in `nlpbench list datasets`, or a treebank's folder.")
    try:
        found = [match for path in sorted(folder.iterdir()) if path.is_file() and (match := _FILE.fullmatch(path.name))]
    except OSError as error:
        raise InputError.from_os(folder, "read it", error) from None
    files = defaultdict(list)
    for match in found:
        files[match["split"]].append(match.string)
    if "test" not in files:
        raise InputError(
            f"{folder}: is not the folder of a Universal Dependencies treebank: it has no file with a name like "
            "de_gsd-ud-test.conllu. Give other files to --test and --train."
        )
    if len(treebanks := sorted({match["id"] for match in found})) > 1:
        raise InputError(f"{folder}: has the files of several treebanks ({', '.join(treebanks)}). Give each a folder.")
    return found[0]["language"], files


def _metadata(folder: Path) -> dict[str, str]:
    """What the README's metadata says. That comes last in it, so it replaces any earlier line that looks the same."""
    readmes = sorted(path for path in folder.iterdir() if path.stem.lower() == "readme" and path.is_file())
    return dict(pair for path in readmes for pair in _METADATA.findall(read_file(path).text))


def _credit(contributors: str) -> str:
    """
    >>> _credit("Candito, Marie; Seddah, Djamé")
    'Annotated by Marie Candito, Djamé Seddah'
    """
    names = [" ".join(each.split(",")[::-1]).split() for each in contributors.split(";") if each.strip()]
    named = ", ".join(map(" ".join, names[:_NAMED_CONTRIBUTORS])) + " and others" * (len(names) > _NAMED_CONTRIBUTORS)
    return f"Annotated by {named}" if names else "Who annotated it is not stated"


@lru_cache
def _tasks(test: Path, version: tuple[int, ...], has_lemmas: bool) -> tuple[str, ...]:
    """The tasks that the file `test` has labels for. It is read again only if its `version` is another."""
    file = read_file(test)
    if not (forms := _FORM.findall(file.text)):
        raise file.error(1, "the file has no words. Expected CoNLL-U.")
    if 2 * sum(not form.strip("_") for form in forms) > len(forms):
        cause = "this treebank is published without its text: its words are `_`. Its README says how to get them."
        raise file.error(file.text.count("\n", 0, file.text.find("\t_")) + 1, cause)
    usable = (task for task in all_tasks() if has_lemmas or "lemmas" not in task.layers)
    return tuple(task.name for task in usable if recognises(task, "conllu", file))
