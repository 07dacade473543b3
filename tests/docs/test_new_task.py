"""The task that docs/architecture.md walks through has no optional capability, and must work as that page says."""

import re
import shutil

import pandas as pd
import pytest
from support import ROOT, cli, figures, write


@pytest.mark.long
def test_a_task_needs_only_to_read_check_and_count(here, monkeypatch):
    [module] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/architecture.md").read_text("utf-8"), re.DOTALL)
    assert len(module.splitlines()) <= 45
    for folder in ("harness", "datasets"):
        shutil.copytree(ROOT / folder, here / "copy" / folder, ignore=shutil.ignore_patterns("*.pyc"))
    write("copy/harness/tasks/syllables.py", module)
    monkeypatch.setenv("PYTHONPATH", str(here / "copy"), prepend=":")
    write("gold.tsv", "word\tsyllables\ncat\t1\nwater\t2\nmake\t1\nbanana\t3\n")

    def run(vowels):
        write("mine.py", f"import re\ndef count(word): return len(re.findall('[{vowels}]+', word))")
        assert cli("run", "syllables", "--test", "gold.tsv", "--impl", "mine.py:count", "--out", "out").returncode == 0
        return figures(pd.read_csv("out/results.csv"), "accuracy")["mine.py:count"]

    assert run("aeiou") == pytest.approx(75)  # all but `make`
    assert "syllables on gold.tsv" in (here / "out/report.html").read_text("utf-8")
    assert cli("check", "out", "--baseline", "baseline.toml", "--update").returncode == 0
    assert run("e") == pytest.approx(25)  # `make` alone
    assert "accuracy fell from 75 to 25" in cli("check", "out", "--baseline", "baseline.toml").stdout
    for lacking in (
        "diff out syllables mine.py:count",
        "score syllables gold.tsv gold.tsv",
        "apply syllables gold.tsv",
    ):
        done = cli(*lacking.split())
        assert (done.returncode, done.stderr.startswith("The task syllables")) == (2, True)
