"""Small faults in a copy of our own implementations, each of which the committed baseline must catch."""

import shutil

import pytest
from support import ROOT

import nlpbench

FAULTS = [
    ("stems", "ref/porter", "stems/porter.py", "ization>ize", "", "ization"),
    ("stems", "ref/porter", "stems/porter.py", '"wxy"', '"wy"', "xe⟧"),
    ("stems", "ref/porter", "stems/porter.py", '"lsz"', '"sz"', "ll"),
    ("sentences", "ref/rules", "_english/abbreviations.py", " dr ", " ", "Dr. ⟦‖⟧"),
    ("sentences", "ref/rules", "sentences/_prose.py", "(closers and following.islower())", "False", "⟦‖⟧"),
    ("tokens", "ref/rules", "_english/contractions.py", "|re|ve|ll", "|re|ve", "⟦'ll⟧"),
    ("tokens", "ref/rules", "tokens/rules.py", "[#@](?<!", "[@](?<!", "⟦#⟧"),
    ("subwords", "ref/bpe:vocab_size=500", "subwords/bpe.py", "- len(alphabet)", "- 2 * len(alphabet)", "▁"),
    ("parse", "ref/cky:h=2,v=2,unk=signature", "parse/markov.py", "[: v - 1]", "[: v - 2]", "⟦("),
    ("parse", "ref/cky:h=2,v=2,unk=signature", "parse/unknown.py", "len(word) > 3", "len(word) > 30", "⟦"),
]  # fmt: skip


@pytest.mark.long
@pytest.mark.parametrize(("task", "impl", "file", "old", "new", "shown"), FAULTS, ids=range(len(FAULTS)))
def test_the_gate_catches_it_and_shows_an_example(here, monkeypatch, task, impl, file, old, new, shown):
    shutil.copytree(ROOT / "impls", here / "copy/impls", ignore=shutil.ignore_patterns("*.pyc"))
    path = here / "copy/impls/reference" / file
    assert path.read_text("utf-8").count(old) == 1
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    monkeypatch.setenv("PYTHONPATH", str(here / "copy"), prepend=":")
    dataset = {"stems": "starter-stems", "parse": "starter-trees"}.get(task, "starter-english")
    split = {"stems": "test", "sentences": "train", "tokens": "train"}.get(task, "dev")
    nlpbench.run(task, dataset=dataset, split=split, impls=impl, out="out")
    verdicts = nlpbench.check("out", ROOT / "reports/starter-gate.baseline.toml")
    [verdict] = verdicts[(verdicts.task == task) & (verdicts.impl == impl) & (verdicts.state != "missing")].itertuples()
    assert verdict.state == "regressed"
    assert shown in verdict.details.partition("(worse)")[2]
