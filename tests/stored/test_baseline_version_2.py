"""A run that was timed side by side, and its baseline of version 2. They are never regenerated."""

from pathlib import Path

import nlpbench

SAMPLE = Path(__file__).parent / "baseline-2"


def test_the_baseline_still_passes_its_run_and_checks_its_speed():
    verdicts = nlpbench.check(SAMPLE / "run", SAMPLE / "baseline.toml", speed=True)
    assert verdicts.state.tolist() == ["same", "same"]
    assert verdicts.details.str.contains("takes 1.00 times as long").all()


def test_the_run_still_gives_the_ratio_of_its_speeds():
    [row] = nlpbench.compare(SAMPLE / "run").itertuples()
    assert (row.b, row.speed_verdict) == ("ref/truncate", "faster")
