"""A corpus's counts as frames, and as files."""

import io
import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from harness.formats.writing import Ledger
from harness.report.formats import to_csv
from harness.tools.stats.counting import Tally
from harness.tools.stats.laws import PowerLaw, fit_power_law, heaps, zipf_points

_OPENINGS = {
    "stats.csv": b"statistic,value",
    "frequencies.csv": b"word,count,rank,share",
    "growth.csv": b"tokens,types",
    "zipf.png": b"\x89PNG",
    "heaps.png": b"\x89PNG",
}
FILES = tuple(_OPENINGS)
_SUMMARY = re.compile(rb"statistic,value\s+documents,\d+\s+(?:[a-z_]+,[-+.e\d]*\s+)+zipf_exponent,[-+.e\d]*\s*")


def summary_frame(tally: Tally, predict: int | None) -> pd.DataFrame:
    """A row for each statistic of `tally`, with the types expected in `predict` tokens, by default ten times as many.

    The language is in `attrs["language"]`.
    """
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
    frame = pd.DataFrame({"statistic": list(figures), "value": pd.array(list(figures.values()), float)})
    frame.attrs["language"] = tally.language.code
    return frame


def frequency_frame(tally: Tally) -> pd.DataFrame:
    """A row for each word of `tally`: the most frequent first, and then in alphabetical order."""
    frame = pd.DataFrame(sorted(tally.counts.items(), key=lambda each: (-each[1], each[0])), columns=["word", "count"])
    return frame.assign(rank=frame.index + 1, share=frame["count"] / (tally.tokens or 1))


def require_free(folder: Path, inputs: Sequence[Path]) -> None:
    """Raise `InputError` if `write_files` would replace one of `inputs`, or a file in `folder` that is not ours."""
    for name in FILES:
        _ledger(folder).require_replaceable(name, inputs=inputs)


def _ledger(folder: Path) -> Ledger:
    def is_from_an_earlier_release(name: str, content: bytes) -> bool:
        """Those kept no ledger, but wrote all the files together."""
        if not all((folder / each).is_file() for each in FILES) or not content.startswith(_OPENINGS[name]):
            return False
        return bool(_SUMMARY.fullmatch((folder / FILES[0]).read_bytes()))

    return Ledger(folder, is_from_an_earlier_release)


def write_files(tally: Tally, predict: int | None, folder: Path) -> None:
    """Write the tables and plots of `tally` to `folder`. `predict` is as for `summary_frame`."""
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
        _ledger(folder).write(name, content)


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
