"""The tables in LaTeX, to `\\input` in a document that loads booktabs and graphicx."""

from harness.report import prose
from harness.report.frames import board_frame
from harness.report.subject import Subject
from harness.runner.record import Board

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


def render_latex(subject: Subject) -> str:
    return "\n".join(["% Needs \\usepackage{booktabs,graphicx}", *map(_table, subject.run.boards)])


def _table(board: Board) -> str:
    frame = board_frame(board)
    heading, *rows = (
        " & ".join(cell.translate(_ESCAPES) for cell in row) + r" \\" for row in (frame.columns, *frame.to_numpy())
    )
    caption = " ".join([f"{prose.title(board)}:", prose.extent(board), *prose.caveats(board), prose.MARKS])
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
