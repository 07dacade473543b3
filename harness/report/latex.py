"""The tables in LaTeX, to `\\input` in a document that loads booktabs and graphicx."""

import pandas as pd

from harness.report import across, prose
from harness.report.frames import benchmark_frame
from harness.report.heat_map import HeatMap
from harness.report.runs import ReportedRuns
from harness.results.record import BenchmarkRecord

ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}  # at the start of a row, these are options to \\
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "–": "--",
        "\n": " ",
    }
)


def render_latex(reported: ReportedRuns) -> str:
    """A table for each task with several datasets, and then for each benchmark, of the latest run of `reported`."""
    matrices = [_table(each.as_text(), _caption(each), text_columns=1) for each in across.heat_maps(reported.run)]
    return "\n".join(["% Needs \\usepackage{booktabs,graphicx}", *matrices, *map(_benchmark, reported.run.benchmarks)])


def _caption(heat_map: HeatMap) -> str:
    """A table may be copied out alone, so each caption is complete."""
    return " ".join([f"{heat_map.title}.", *heat_map.notes, prose.glossary(across.terms([heat_map]))]).rstrip()


def _benchmark(benchmark: BenchmarkRecord) -> str:
    caption = " ".join([f"{benchmark.title}:", prose.extent(benchmark), *prose.caveats(benchmark)])
    return _table(benchmark_frame(benchmark), caption, text_columns=2)


def _table(frame: pd.DataFrame, caption: str, text_columns: int) -> str:
    heading, *rows = (
        " & ".join(cell.translate(ESCAPES) for cell in row) + r" \\" for row in (frame.columns, *frame.to_numpy())
    )
    lines = [
        r"\begin{table}[ht]",
        rf"\caption{{{caption.translate(ESCAPES)}}}",
        r"\resizebox{\linewidth}{!}{%",
        rf"\begin{{tabular}}{{{'l' * text_columns}{'r' * (len(frame.columns) - text_columns)}}}",
        r"\toprule",
        heading,
        r"\midrule",
        *rows,
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
