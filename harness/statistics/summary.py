"""A corpus's counts as frames, and as files."""

import io
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from harness.formats.records import write_atomically
from harness.report.formats import to_csv
from harness.statistics.counting import Tally
from harness.statistics.laws import PowerLaw, fit_power_law, heaps, zipf_points

FILES = ("stats.csv", "frequencies.csv", "growth.csv", "zipf.png", "heaps.png")


def summary_frame(tally: Tally, predict: int | None) -> pd.DataFrame:
    """By default the prediction is for ten times as much text."""
    law, zipf = heaps(tally.growth), fit_power_law(zipf_points(sorted(tally.counts.values(), reverse=True)))
    tokens = predict or 10 * tally.tokens
    figures = {
        "documents": tally.documents,
        "paragraphs": tally.paragraphs,
        "sentences": tally.sentences,
        "tokens": tally.tokens,
        "types": len(tally.counts),
        "lemmas": tally.lemmas,
        "seen_once": sum(count == 1 for count in tally.counts.values()),
        "heaps_k": law and law.k,
        "heaps_beta": law and law.exponent,
        "predicted_at_tokens": law and tokens,
        "predicted_types": law and round(law.at(tokens)),
        "zipf_exponent": zipf and -zipf.exponent,
    }
    return pd.DataFrame({"statistic": list(figures), "value": pd.array(list(figures.values()), float)})


def frequency_frame(tally: Tally) -> pd.DataFrame:
    """Most frequent first, and then in alphabetical order."""
    frame = pd.DataFrame(sorted(tally.counts.items(), key=lambda each: (-each[1], each[0])), columns=["word", "count"])
    return frame.assign(rank=frame.index + 1, share=frame["count"] / (tally.tokens or 1))


def write_files(tally: Tally, predict: int | None, folder: Path) -> None:
    frequencies = frequency_frame(tally)
    ranks = zipf_points(frequencies["count"].tolist())
    contents: tuple[str | bytes, ...] = (
        to_csv(summary_frame(tally, predict)),
        to_csv(frequencies),
        to_csv(pd.DataFrame(tally.growth, columns=["tokens", "types"])),
        _plot("Zipf's law", "rank", "count", ranks, fit_power_law(ranks)),
        _plot("Heaps' law", "tokens", "types", tally.growth, heaps(tally.growth)),
    )
    for name, content in zip(FILES, contents, strict=True):
        write_atomically(folder / name, content)


def _plot(title: str, x: str, y: str, points: Sequence[tuple[int, int]], law: PowerLaw | None) -> bytes:
    from matplotlib.figure import Figure

    canvas = Figure(figsize=(6, 4), layout="constrained")
    axes = canvas.subplots()
    axes.set(title=title, xlabel=x, ylabel=y)
    if points:
        axes.loglog(*zip(*points, strict=True), ".", color="#0072b2", label="counted")
    if law:
        ends = points[0][0], points[-1][0]
        axes.loglog(
            ends, list(map(law.at, ends)), color="#d55e00", label=f"${law.k:.4g} \\cdot {x}^{{{law.exponent:.3f}}}$"
        )
        axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    canvas.savefig(picture := io.BytesIO(), format="png", dpi=130, metadata={"Software": None})
    return picture.getvalue()
