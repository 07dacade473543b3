"""The `nlpbench` command. Commands import what they need when they run, so that `--help` is quick."""

import io
import logging
import re
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from harness.adapters.name_clashes import own_this_process
from harness.cli import applying, corpora, data, judging, running, trees
from harness.cli.exits import BAD_INPUT, JOB_FAILED
from harness.cli.streams import abandon_output
from harness.errors import InputError, JobError

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)
app.command()(running.run)
app.command()(running.report)
app.command()(applying.apply)
app.command()(judging.score)
app.command()(judging.check)
app.command()(judging.compare)
app.command()(judging.diff)
app.command()(corpora.stats)
app.command()(corpora.ablate)
app.command()(trees.evalb)
app.add_typer(trees.app, name="trees")
app.add_typer(applying.ngrams, name="ngrams")
app.command("list")(data.list_)
app.command()(data.fetch)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"nlpbench {version('nlpbench')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Compare implementations of the classical NLP stages on accuracy and speed."""


class _Notices(logging.Handler):
    """Writes to standard error as it is now, which a progress display may have taken over."""

    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr)


def _note_refused_run(arguments: list[str]) -> None:
    """A mistyped flag stops a run before our code sees `--out`. The run already there must not pass for it."""
    words = [word for argument in arguments for word in re.sub(r"^--out=", "--out\0", argument).split("\0")]
    if words[:1] in (["run"], ["score"], ["ablate"]) and "--out" in words[:-1]:
        from harness.results.store import RunFolder

        RunFolder(Path(words[words.index("--out") + 1])).note_attempt()


def main() -> None:
    """Run the command line in `sys.argv`, and turn every expected error into a message and an exit code."""
    own_this_process()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    logging.getLogger("nlpbench").handlers = [_Notices()]
    try:
        try:
            app(prog_name="nlpbench")
        except SystemExit as exit:
            if exit.code == BAD_INPUT:
                _note_refused_run(sys.argv[1:])
            raise
        finally:
            sys.stdout.flush()
    except OSError as error:  # above all a full disk, under standard output or the temporary folder
        abandon_output()
        if not isinstance(error, BrokenPipeError):  # such as `head`, which has had enough
            print(InputError.from_os(error.filename or "nlpbench", "go on", error), file=sys.stderr)
            sys.exit(BAD_INPUT)
    except (InputError, JobError) as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else JOB_FAILED)
