"""The tables in LaTeX, to `\\input` in a document that loads booktabs and graphicx."""

from harness.report import prose
from harness.report.frames import benchmark_frame
from harness.report.runs import ReportedRuns
from harness.results.record import BenchmarkRecord

_ESCAPES = str.maketrans(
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
    """A table for each benchmark of the latest run of `reported`."""
    return "\n".join(["% Needs \\usepackage{booktabs,graphicx}", *map(_table, reported.run.benchmarks)])


def _table(benchmark: BenchmarkRecord) -> str:
    frame = benchmark_frame(benchmark)
    heading, *rows = (
        " & ".join(cell.translate(_ESCAPES) for cell in row) + r" \\" for row in (frame.columns, *frame.to_numpy())
    )
    caption = " ".join([f"{benchmark.title}:", prose.extent(benchmark), *prose.caveats(benchmark), prose.MARKS])
    lines = [
        r"\begin{table}[ht]",
        rf"\caption{{{caption.translate(_ESCAPES)}}}",
        r"\resizebox{\linewidth}{!}{%",
        rf"\begin{{tabular}}{{ll{'r' * (len(frame.columns) - 2)}}}",
        r"\toprule",
        heading,
        r"\midrule",
        *rows,
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
