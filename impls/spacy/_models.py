"""spaCy's trained pipelines: which one a language gets, whether it is here, and downloading it."""

import os
import subprocess
import sys
from importlib import invalidate_caches
from pathlib import Path

from spacy import util

from harness.protocol import Unavailable

_WITH_MODELS = set("ca da de el en es fi fr hr it ja ko lt mk nb nl pl pt ro ru sl sv uk zh".split())


def small_model(lang: str) -> str:
    """The name that spaCy's small model for `lang` has, or would have."""
    return f"{lang}_core_{'web' if lang in ('en', 'zh') else 'news'}_sm"


def how_to_get(lang: str) -> str:
    """What to do when there is no model for `lang`."""
    if lang in _WITH_MODELS:
        return f"Run: python -m spacy download {small_model(lang)}"
    return f"spaCy publishes no model for {lang!r}. If you have one, give it as model=FOLDER."


def default_model(lang: str) -> str:
    """What `SPACY_MODEL` names, or else the small model for `lang`. That also stands in for one of another language."""
    named, small = os.environ.get("SPACY_MODEL"), small_model(lang)
    if not named or (language_of(named) not in (lang, None) and language_of(small)):
        return small
    return named


def language_of(model: str) -> str | None:
    """The language of `model`, which is a package or a folder; None if there is no such model."""
    folder = util.get_package_path(model) if util.is_package(model) else Path(model)
    return str(util.load_meta(folder / "meta.json")["lang"]) if (folder / "meta.json").is_file() else None


def wanted(languages: list[str]) -> list[str]:
    """The small models that spaCy publishes for `languages`."""
    return [small_model(lang) for lang in languages if lang in _WITH_MODELS]


def is_here(model: str) -> bool:
    """Whether the small `model` is installed, or `SPACY_MODEL` names another for its language."""
    lang = model.partition("_")[0]
    return lang in (language_of(model), language_of(os.environ.get("SPACY_MODEL") or model))


def download(model: str) -> None:
    """Install `model` in this Python, with spaCy's own command. Raises `Unavailable`, with the cause."""
    command = [sys.executable, "-m", "spacy", "download", model]
    ended = subprocess.run(command, capture_output=True, text=True, errors="replace", stdin=subprocess.DEVNULL)
    invalidate_caches()
    if ended.returncode:
        said = (ended.stderr.strip() or ended.stdout.strip()).splitlines()
        raise Unavailable(f"`python -m spacy download {model}` failed" + "".join(f": {line}" for line in said[-1:]))
