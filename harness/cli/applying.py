"""`apply`."""

import os
import sys
from contextlib import ExitStack, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
from typer import Argument, Option

from harness.cli.options import DataDir, Encoding
from harness.errors import InputError, readable

if TYPE_CHECKING:
    from harness.applying.stream import Applied
    from harness.tasks import AnyTask


def apply(
    task: Annotated[str, Argument(metavar="TASK")],
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="Plain text. Default: standard input.")] = None,
    impl: Annotated[str | None, Option(metavar="SPEC", help="Default: the best of ours that can run.")] = None,
    train: Annotated[Path | None, Option(metavar="PATH", help="Learn from this file, folder or zip.")] = None,
    dataset: Annotated[str | None, Option(metavar="NAME", help="Learn from this dataset's train split.")] = None,
    model: Annotated[Path | None, Option(metavar="FILE", help="Use a saved model.")] = None,
    save: Annotated[Path | None, Option(metavar="FILE", help="Save the model, and read no standard input.")] = None,
    format: Annotated[str, Option(metavar="NAME", help="text, or jsonl with offsets.")] = "text",
    lang: Annotated[str | None, Option(metavar="CODE", help="Default: the dataset's language, or en.")] = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
) -> None:
    """Run one implementation on your own text, and write its output as it goes."""
    from harness.applying.setup import Setup
    from harness.applying.stream import apply_to
    from harness.formats.streaming import stream_lines
    from harness.tasks import get_task

    writers = {"text": _as_text, "jsonl": _as_json}
    if format not in writers:
        raise InputError.unknown("format", format, writers)
    chosen = get_task(task)
    setup = Setup(
        impl=impl, train=train, dataset=dataset, model=model, save=save, lang=lang, encoding=encoding, data_dir=data_dir
    )
    with ExitStack() as stack:
        name = "standard input" if file in (None, Path("-")) else readable(file)
        try:  # before any training, which may take a while
            source = sys.stdin.buffer if file is None or file == Path("-") else stack.enter_context(file.open("rb"))
        except OSError as error:
            raise InputError.from_os(file, "read it", error) from None
        out = sys.stdout
        stack.enter_context(redirect_stdout(sys.stderr))  # what an adapter prints is not output
        adapter = setup.prepare(chosen)
        if save and file is None:
            return
        for batch in apply_to(chosen, adapter, stream_lines(source, name, encoding), name):  # type: ignore[arg-type]
            try:
                out.write("".join(writers[format](chosen, applied) for applied in batch))
                out.flush()
            except OSError as error:
                os.dup2(os.open(os.devnull, os.O_WRONLY), out.fileno())  # or Python would try again as it exits
                if isinstance(error, BrokenPipeError):  # such as `head`, which has had enough
                    return
                raise InputError.from_os("standard output", "write there", error) from None


def _as_text(task: "AnyTask", applied: "Applied") -> str:
    return " ".join(map(task.to_text, applied.outputs)) + "\n"


def _as_json(_: "AnyTask", applied: "Applied") -> str:
    pieces = [piece._asdict() for output in applied.outputs for piece in output]
    return msgspec.json.encode({"line": applied.passage.line, "pieces": pieces}).decode() + "\n"
