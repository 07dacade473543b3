import os
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=100)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("NLPBENCH_CACHE", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def here(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


def _folder(variable, what):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to {what}")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def corpora():
    return _folder("NLPBENCH_DATA", "the folder of public corpora")


@pytest.fixture(scope="session")
def evalb_oracle():
    return _folder("NLPBENCH_ORACLES", "the folder that has evalb's output in evalb/") / "evalb"


@pytest.fixture(scope="session")
def tokenizers_1():
    return _folder("NLPBENCH_TOKENIZERS_1", "the folder that `make .venv/tokenizers-1` creates")


@pytest.fixture(scope="session")
def _peer_models():
    _folder("NLTK_DATA", "a folder that has punkt_tab")
    _folder("SPACY_MODEL", "the folder of en_core_web_sm 3.8.0")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where all the data is meant to be, a skip is a test that silently checks nothing."""
    report = yield
    if report.skipped and os.environ.get("NLPBENCH_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"NLPBENCH_NO_SKIPS is set, but: {report.longrepr[2]}"
    return report


def pytest_terminal_summary(terminalreporter):
    """A line for each reason to skip, in place of one for each test."""
    reasons = Counter(each.longrepr[2].removeprefix("Skipped: ") for each in terminalreporter.stats.get("skipped", []))
    if reasons:
        terminalreporter.section("skipped")
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count:4}  {reason}")
