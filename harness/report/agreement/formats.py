"""A run without gold in each of the report formats."""

import json
from collections.abc import Callable

import pandas as pd

from harness.errors import InputError
from harness.report import markdown, prose
from harness.report.agreement.blocks import Block, Example, Grid, Heading, Paragraph, marked_parts
from harness.report.agreement.content import NO_GOLD, notes, report_blocks
from harness.report.agreement.frames import figures_frame, pairs_frame
from harness.report.console import printable
from harness.report.formats import to_csv
from harness.report.html import templates
from harness.report.latex import ESCAPES
from harness.results.record import Run


def render_agreement(run: Run, format: str, excerpts: bool) -> str:
    """The report of `run` in `format`. Unless `excerpts`, it quotes nothing of the text."""
    if format not in _RENDERERS:
        raise InputError.unknown("format", format, _RENDERERS)
    return printable(_RENDERERS[format](run, excerpts))


def _html(run: Run, excerpts: bool) -> str:
    blocks = [(type(block).__name__, block) for block in report_blocks(run, False, excerpts)]
    return templates().get_template("agreement.html.j2").render(blocks=blocks, marked_parts=marked_parts) + "\n"


def _markdown(run: Run, excerpts: bool) -> str:
    return "\n\n".join(["# nlpbench report", *map(_in_markdown, report_blocks(run, False, excerpts))]) + "\n"


def _in_markdown(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {markdown.escape(text)}"
        case Paragraph(text):
            return markdown.escape(text)
        case Grid(headings, rows, text_columns):
            return markdown.table(pd.DataFrame(list(rows), columns=list(headings)), text_columns)
        case Example(title, lines):
            text = "\n".join(f"{label}\n  {line}" if label else line for label, line in lines)
            return f"{markdown.escape(title)}\n\n{markdown.code_block(text)}"


def _latex(run: Run, excerpts: bool) -> str:
    needs = "% Needs \\usepackage{booktabs,graphicx}, and XeLaTeX or LuaLaTeX for examples that are not ASCII"
    return "\n\n".join([needs, *map(_in_latex, report_blocks(run, False, excerpts))]) + "\n"


def _in_latex(block: Block) -> str:
    match block:
        case Heading(text, level):
            return rf"\{'sub' * (level - 1)}section*{{{_tex(text)}}}"
        case Paragraph(text):
            return _tex(text)
        case Grid(headings, rows, text_columns):
            heading, *lines = (" & ".join(map(_tex, row)) + r" \\" for row in (headings, *rows))
            start = rf"\begin{{tabular}}{{{'l' * text_columns}{'r' * (len(headings) - text_columns)}}}"
            fitted = r"\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
            return "\n".join(
                [fitted, start, r"\toprule", heading, r"\midrule", *lines, r"\bottomrule", r"\end{tabular}}"]
            )
        case Example(title, lines):
            items = [rf"\item[{{{_tex(label)}}}] {_underlined(line)}" for label, line in lines]
            return "\n".join([_tex(title), r"\begin{description}", *items, r"\end{description}"])


def _tex(text: str) -> str:
    return text.translate(ESCAPES)


def _underlined(text: str) -> str:
    return "".join(
        rf"\underline{{{_tex(part)}}}" if is_marked else _tex(part) for part, is_marked in marked_parts(text)
    )


def _json(run: Run, excerpts: bool) -> str:
    kinds = [
        {"task": benchmark.task, "dataset": benchmark.dataset, "kind": kind.name, "inputs": kind.inputs}
        | {
            "examples": [
                {"where": example.where, "outputs": {impl: text for impls, text in example.lines for impl in impls}}
                for example in kind.examples * excerpts
            ]
        }
        for benchmark in run.benchmarks
        for kind in (benchmark.agreement.kinds if benchmark.agreement else ())
    ]
    content = {
        "results": json.loads(figures_frame(run).to_json(orient="records")),
        "languages": {each.title: prose.language(each) for each in run.benchmarks},
        "notes": {each.title: [NO_GOLD, *notes(each), *prose.problems(each)] for each in run.benchmarks},
        "agreement": json.loads(pairs_frame(run).to_json(orient="records")),
        "disagreements": kinds,
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


_RENDERERS: dict[str, Callable[[Run, bool], str]] = {
    "html": _html,
    "md": _markdown,
    "csv": lambda run, _: to_csv(figures_frame(run)),
    "json": _json,
    "latex": _latex,
    "matrix-csv": lambda run, _: to_csv(pairs_frame(run)),
}
