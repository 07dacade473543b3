"""The `nlpbench` command. Commands import what they need when they run, so that `--help` is quick."""

import io
import logging
import os
import re
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from harness.adapters.name_clashes import own_this_process
from harness.cli import applying, corpora, data, judging, running, sampling, setup, trees
from harness.cli.exits import BAD_INPUT, JOB_FAILED
from harness.cli.streams import abandon_output, tell
from harness.errors import InputError, JobError

_OUT_OF_MEMORY = b"nlpbench ran out of memory. Give it less input at a time, or allow it more memory.\n"
_NO_MEMORY = re.compile("failed to map segment|cannot allocate memory|can't start new thread", re.IGNORECASE)
"""What Python says when there is no room to load a library or to start a thread."""

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)
app.command()(running.run)
app.command()(running.report)
app.command()(applying.apply)
app.command()(judging.score)
app.command()(judging.check)
app.command()(judging.compare)
app.command()(judging.diff)
app.command()(sampling.sample)
app.command()(corpora.stats)
app.command()(corpora.ablate)
app.command()(trees.evalb)
app.add_typer(trees.app, name="trees")
app.add_typer(applying.ngrams, name="ngrams")
app.command("list")(data.list_)
app.command()(data.fetch)
app.command()(setup.setup)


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
        tell(record.getMessage())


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
            tell(InputError.from_os(error.filename or "nlpbench", "go on", error))
            sys.exit(BAD_INPUT)
    except (InputError, JobError) as error:
        tell(error)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else JOB_FAILED)
    except (MemoryError, ImportError, RuntimeError) as error:
        if not isinstance(error, MemoryError) and not _NO_MEMORY.search(str(error)):
            raise
        os.write(2, _OUT_OF_MEMORY)  # which needs none
        sys.exit(JOB_FAILED)
