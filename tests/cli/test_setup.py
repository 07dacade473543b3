"""`nlpbench setup`. Each download is replaced by one that writes into the test's own folder."""

import hashlib
import json
import subprocess
import zipfile
from pathlib import Path

import msgspec
import nltk
import pytest
from spacy import util
from support import write
from typer.testing import CliRunner

from harness.cli.main import app
from harness.data import downloading
from harness.data.datasheets import RemoteFile, get_datasheet
from harness.errors import InputError
from harness.tools import setup
from impls.spacy import _models


def command(*arguments):
    done = CliRunner().invoke(app, ["setup", *arguments], catch_exceptions=False)
    return done.exit_code, done.stdout


@pytest.fixture
def asked(monkeypatch):
    """The names of what was downloaded, from a catalogue of an English, a German and a broken dataset."""
    names = []

    def sheet(name, language):
        file = RemoteFile(f"{name}.txt", len(name), hashlib.sha256(name.encode()).hexdigest(), name)
        return msgspec.structs.replace(get_datasheet("starter-stems"), name=name, language=language, files=[file])

    def download_file(file, path):
        names.append(file.url)
        if file.url == "broken":
            raise downloading.TransferFailed("the server answered 404")
        write(path, file.url)

    sheets = {"broken": sheet("broken", "th"), "english": sheet("english", "en"), "german": sheet("german", "de")}
    monkeypatch.delenv("NLPBENCH_DATA", raising=False)
    monkeypatch.setattr(setup, "dataset_names", sheets.keys)
    monkeypatch.setattr(setup, "get_datasheet", sheets.get)
    monkeypatch.setattr(downloading, "download_file", download_file)
    return names


@pytest.fixture
def packages(monkeypatch, tmp_path, asked):
    """The folder of installed spaCy models. At first there are none, and no data for NLTK and no tokeniser."""
    cached = set()

    def nltk_download(package, **_):
        asked.append(package)
        folder = tmp_path / {"punkt_tab": "tokenizers", "stopwords": "corpora", "wordnet": "corpora"}.get(
            package, "taggers"
        )
        folder.mkdir(exist_ok=True)
        with zipfile.ZipFile(folder / f"{package}.zip", "w") as archive:
            archive.writestr(f"{package}/README", "")

    def spacy_download(arguments, **_):
        assert arguments[1:4] == ["-m", "spacy", "download"]
        asked.append(name := arguments[4])
        if name.startswith("fi"):
            return subprocess.CompletedProcess(arguments, 1, "", "Traceback\n  ...\nConnectionError: no route\n")
        model(tmp_path / name, name[:2])
        return subprocess.CompletedProcess(arguments, 0, "", "")

    monkeypatch.delenv("SPACY_MODEL", raising=False)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    monkeypatch.setattr(nltk, "download", nltk_download)
    monkeypatch.setattr(_models.subprocess, "run", spacy_download)
    monkeypatch.setattr(util, "is_package", lambda name: not Path(name).is_absolute() and (tmp_path / name).is_dir())
    monkeypatch.setattr(util, "get_package_path", tmp_path.joinpath)
    monkeypatch.setattr(setup, "cached_model", lambda name, _, files: (name, files[0]) in cached)
    monkeypatch.setattr(setup, "locate_model", lambda name, files: cached.add((name, files[0])))
    return tmp_path


def model(folder, lang):
    write(folder / "meta.json", json.dumps({"lang": lang, "name": "small", "version": "1"}))
    return str(folder)


def test_check_downloads_nothing_and_fails_until_all_is_here(asked, packages):
    code, before = command("--check", "--lang", "en")
    assert (code, asked) == (1, [])
    assert "NLTK's data: 0 of 4 here" in before
    assert "  missing: en_core_web_sm\n" in before
    assert "Tokenisers: 0 of 5 here" in before

    assert command("--lang", "en")[0] == 0
    assert asked == [
        "punkt_tab",
        "stopwords",
        "wordnet",
        "averaged_perceptron_tagger_eng",
        "en_core_web_sm",
        "english",
    ]

    asked.clear()
    for flags in (["--check"], []):
        code, after = command(*flags, "--lang", "en")
        assert (code, asked) == (0, [])
        assert "Datasets: 1 of 1 here\n  here: english\n" in after
        assert after.endswith("Nothing is left to download.\n")


def test_a_failure_is_named_with_its_cause_and_stops_nothing_else(asked):
    code, said = command("data")
    assert (code, asked) == (2, ["broken", "english", "german"])
    assert (
        "Datasets: 2 of 3 here\n  downloaded: english, german\n  missing: broken: broken: the server answered" in said
    )


def test_a_failed_download_of_a_model_shows_its_last_line_alone(packages):
    code, said = command("models", "--lang", "fi", "--lang", "de", "--lang", "th")
    assert code == 2
    assert "spaCy's models: 1 of 2 here\n  downloaded: de_core_news_sm\n" in said
    assert "`python -m spacy download fi_core_news_sm` failed: ConnectionError: no route\n" in said
    assert "Traceback" not in said


def test_bad_arguments_start_no_download(asked, tmp_path):
    with pytest.raises(InputError, match="models"):
        command("data", "modles")
    with pytest.raises(InputError, match="no such data folder"):
        command("data", "--data-dir", str(tmp_path / "absent"))
    assert asked == []


def test_missing_libraries_come_with_one_command(asked, monkeypatch):
    monkeypatch.setattr("harness.adapters.registry.find_spec", lambda name: None if name in ("Stemmer", "jieba") else 1)
    code, said = command("data", "--lang", "de")
    assert code == 0
    assert "  missing: jieba, pystemmer\n  to get them: pip install jieba PyStemmer\n" in said


def test_the_variable_gives_way_to_an_installed_model_of_the_right_language(packages, monkeypatch):
    monkeypatch.setenv("SPACY_MODEL", english := model(packages / "mine", "en"))
    assert (_models.is_here("en_core_web_sm"), _models.is_here("de_core_news_sm")) == (True, False)
    assert _models.default_model("de") == english  # so that the row says what is wrong with it
    model(packages / "de_core_news_sm", "de")
    assert (_models.default_model("en"), _models.default_model("de")) == (english, "de_core_news_sm")
