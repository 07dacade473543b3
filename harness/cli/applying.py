"""`apply`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
from typer import Argument, Option

from harness.cli.options import DataDir, Encoding
from harness.cli.streams import open_lines, write_all
from harness.errors import InputError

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
    from harness.applying.stream import apply_to, as_text
    from harness.tasks import get_task

    writers = {"text": as_text, "jsonl": _as_json}
    if format not in writers:
        raise InputError.unknown("format", format, writers)
    chosen = get_task(task)
    setup = Setup(
        impl=impl, train=train, dataset=dataset, model=model, save=save, lang=lang, encoding=encoding, data_dir=data_dir
    )

    def output() -> Iterator[str]:
        with open_lines(file, encoding, whole=chosen.reads == "files") as (name, lines):  # before any slow training
            ready, adapter = setup.prepare(chosen)
            for batch in apply_to(ready, adapter, lines, name) if file or not save else ():
                yield "".join(writers[format](ready, applied) for applied in batch)

    write_all(output())


def _as_json(_: "AnyTask", applied: "Applied") -> str:
    pieces = [piece._asdict() for output in applied.outputs for piece in output]
    return msgspec.json.encode({"line": applied.passage.line, "pieces": pieces}).decode() + "\n"
