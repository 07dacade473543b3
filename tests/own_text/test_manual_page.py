import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, write

BLOCK = re.compile(r"(?:Save this as `(\S+)`:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.long
def test_every_command_works_and_prints_what_the_page_shows(here, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    for file, language, content in BLOCK.findall((ROOT / "docs/your-text.md").read_text("utf-8")):
        if file:
            write(file, content)
        elif language == "sh":
            done = subprocess.run(["sh", "-ec", content], capture_output=True, encoding="utf-8")
            assert done.returncode == 0, done.stderr
        elif language == "python":
            exec(content, {})
        else:
            assert all(" ".join(line.split()) in " ".join(done.stdout.split()) for line in content.splitlines())
    assert {"snapshot.toml", "gold.jsonl", "disputed.jsonl"} <= {path.name for path in here.iterdir()}
