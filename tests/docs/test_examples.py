"""Every file of examples/ is run, in an empty folder."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from support import ROOT, write

EXAMPLES = ROOT / "examples"
EXPECTED = {
    "choose_a_stemmer.py": ["ref/porter2 -", "worse faster"],
    "gate_a_tokeniser.py": ["regressed f1 fell from", "⟦750,000⟧"],
    "publish_a_report.py": ["Wrote splitters.html Wrote splitters.tex"],
    "score_your_learner.py": ["Memoriser 75.0 ref/copy 25.0"],  # all but `ate`; `the` alone
    "use_as_a_library.py": ["dr. okoro is n't run today . connect resum at 9:30 ."],
}


@pytest.mark.long
@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_an_example_prints_what_it_promises(script, here):
    done = subprocess.run([sys.executable, script], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    printed = " ".join(done.stdout.split())
    assert [part for part in EXPECTED[script.name] if part not in printed] == []


@pytest.mark.long
def test_the_workflow_fails_on_a_regression_and_has_a_summary_to_post(here, monkeypatch):
    [job] = yaml.safe_load((EXAMPLES / "github-actions.yml").read_text("utf-8"))["jobs"].values()
    _install, score, check, show, post = (step["run"] for step in job["steps"] if "run" in step)
    write("bin/gh", '#!/bin/sh\necho "$1 $2 $3" > posted && cat "$5" >> posted\n').chmod(0o755)
    monkeypatch.setenv("PATH", os.pathsep.join([f"{here}/bin", str(Path(sys.executable).parent), os.environ["PATH"]]))
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", "page.md")
    monkeypatch.setenv("NUMBER", "7")

    def codes(*commands):
        return [subprocess.run(command, shell=True, capture_output=True).returncode for command in commands]

    write("my_tokeniser.py", "import re\ndef tokenise(text): return re.findall(r'\\w+|\\S', text)")
    assert codes(score, "nlpbench check runs/latest --baseline baseline.toml --update", check) == [0, 0, 0]
    write("my_tokeniser.py", "def tokenise(text): return text.split()")
    assert codes(score, check, show, post) == [0, 1, 0, 0]
    summary = (here / "page.md").read_text("utf-8")
    assert "f1 fell from" in summary
    assert (here / "posted").read_text("utf-8") == f"pr comment 7\n{summary}"
