"""The gate's verdicts for people, for pull requests and for CI servers."""

from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import pandas as pd
from rich.console import Console

from harness.analysis.gate.verdicts import Verdict
from harness.report import markdown
from harness.report.console import plain, printable
from harness.report.display import print_example


def headline(verdicts: Sequence[Verdict]) -> str:
    """One line: whether `verdicts` pass, and how many there are of each state."""
    tally = ", ".join(f"{count} {state}" for state, count in Counter(each.state for each in verdicts).items())
    return f"{'Passed' if all(each.passed for each in verdicts) else 'Failed'}: {tally}."


def notable(verdicts: Sequence[Verdict]) -> list[Verdict]:
    """Those of `verdicts` that have something to say, failures first."""
    return sorted((each for each in verdicts if each.state != "same" or each.details), key=lambda each: each.passed)


def print_verdicts(verdicts: Sequence[Verdict], console: Console) -> None:
    """Print the notable `verdicts` on `console`, with their examples."""
    for verdict in notable(verdicts):
        state = plain(verdict.state.upper(), "bold" if verdict.passed else "bold red")
        console.print(state, plain(verdict.title), soft_wrap=True)
        for detail in verdict.details:
            console.print(plain(f"  {detail}"), soft_wrap=True)
        for example in verdict.examples_changed:
            print_example(console, *example)


def explain(verdict: Verdict) -> str:
    """The details and the examples of `verdict`, as plain text."""
    return "\n".join([*verdict.details, *filter(None, [_examples(verdict)])])


def to_markdown(verdicts: Sequence[Verdict]) -> str:
    """`verdicts` as a summary for a pull request."""
    blocks = ["## nlpbench check", f"**{headline(verdicts)}**"]
    for verdict in notable(verdicts):
        blocks += [
            f"### {verdict.state.capitalize()}: {markdown.escape(verdict.title)}",
            markdown.bullets(verdict.details),
            f"Examples:\n\n{markdown.code_block(_examples(verdict))}" if verdict.examples_changed else "",
        ]
    return printable("\n\n".join(filter(None, blocks)) + "\n")


def to_junit(verdicts: Sequence[Verdict]) -> str:
    """`verdicts` as JUnit XML, with a test case for each row."""
    errors = sum(each.state == "failed" for each in verdicts)
    failures = sum(not each.passed for each in verdicts) - errors
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="nlpbench", tests=str(len(verdicts)), failures=str(failures))
    suite.set("errors", str(errors))
    for verdict in verdicts:
        case = SubElement(suite, "testcase", classname=printable(f"{verdict.task}.{verdict.dataset}"))
        case.set("name", printable(verdict.impl))
        if not verdict.passed:
            tag = "error" if verdict.state == "failed" else "failure"
            SubElement(case, tag, type=verdict.state, message=printable(verdict.details[0])).text = printable(
                explain(verdict)
            )
        elif verdict.details:
            SubElement(case, "system-out").text = printable(explain(verdict))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def to_frame(verdicts: Sequence[Verdict]) -> pd.DataFrame:
    """`verdicts` as the frame that `nlpbench.check` returns."""
    rows = [(each.task, each.dataset, each.impl, each.state, each.passed, explain(each)) for each in verdicts]
    return pd.DataFrame(rows, columns=["task", "dataset", "impl", "state", "passed", "details"])


def _examples(verdict: Verdict) -> str:
    return "\n".join(
        line
        for title, lines in verdict.examples_changed
        for line in (title, *(f"  {label:4}  {text}" for label, text in lines))
    )
