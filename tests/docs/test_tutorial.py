import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, write

BLOCK = re.compile(r"(?:Save this as `(\S+)`:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.long
def test_the_tutorial_leads_to_a_failing_gate(here, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    tutorial = (ROOT / "docs/regression.md").read_text("utf-8").partition("## What check decides")[0]

    def shell(command):
        return subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")

    codes = []
    for file, language, content in BLOCK.findall(tutorial):
        if file:
            write(file, content)
        elif language == "sh":
            done = [shell(command) for command in content.splitlines()]
            codes.append([each.returncode for each in done])
        else:
            assert all(" ".join(line.split()) in " ".join(done[-1].stdout.split()) for line in content.splitlines())
    assert codes == [[0, 0], [0, 0], [0, 0, 1], [0, 0]]

    write("my_tokeniser.py", "def tokenise(sentence): return sentence.split()")
    failed = shell("pytest test_quality.py")
    assert failed.returncode == 1
    assert "f1 fell from" in failed.stdout


def test_the_tutorial_on_choosing_shows_real_output(here, monkeypatch, corpora):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    shown = 0
    for file, language, content in BLOCK.findall((ROOT / "docs/tutorial.md").read_text("utf-8")):
        if file:
            write(file, content)
        elif language == "sh":
            printed = subprocess.run(["sh", "-ec", content], capture_output=True, encoding="utf-8", check=True).stdout
        elif language == "text":
            for words in map(str.split, content.splitlines()):
                without_speed = words[:-1] if "speed" in content else words
                assert " ".join(without_speed) in " ".join(printed.split())
                shown += 1
    assert shown == 20
