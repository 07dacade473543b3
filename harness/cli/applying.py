"""`apply` and `ngrams`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import msgspec
from typer import Argument, Option, Typer

from harness.cli.options import DataDir, Encoding
from harness.cli.streams import write_all
from harness.errors import InputError
from harness.formats.streaming import open_lines

if TYPE_CHECKING:
    from harness.adapters.setup import Setup
    from harness.tools.apply.tasks import Applied

ngrams = Typer(no_args_is_help=True, help="Sample from an n-gram model, or write it as an ARPA file.")

Impl = Annotated[str | None, Option(metavar="SPEC", help="Default: the best of ours that can run.")]
Train = Annotated[Path | None, Option(metavar="PATH", help="Learn from this file, folder or zip.")]
Dataset = Annotated[str | None, Option(metavar="NAME", help="Learn from this dataset's train split.")]
Model = Annotated[Path | None, Option(metavar="FILE", help="Use a saved model.")]


def apply(
    task: Annotated[str, Argument(metavar="TASK|PIPELINE.toml")],
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="Plain text. Default: standard input.")] = None,
    impl: Impl = None,
    train: Train = None,
    dataset: Dataset = None,
    model: Model = None,
    save: Annotated[Path | None, Option(metavar="FILE", help="Save the model, and read no standard input.")] = None,
    format: Annotated[str, Option(metavar="NAME", help="text, jsonl with offsets or, of a pipeline, conllu.")] = "text",
    output: Annotated[str | None, Option(metavar="STAGE", help="The stage of a pipeline to end at.")] = None,
    lang: Annotated[str | None, Option(metavar="CODE", help="Default: the dataset's language, or en.")] = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
) -> None:
    """Run one implementation, or a pipeline, on your own text, and write its output as it goes."""
    from harness.adapters.pipelines.spec import is_pipeline
    from harness.adapters.setup import Setup
    from harness.adapters.targets import find_target

    setup = Setup(
        impl=impl,
        train=train,
        dataset=dataset,
        model=model,
        save=save,
        lang=lang,
        encoding=encoding,
        data_dir=data_dir,
        texts=[file] if file else [],
        find=find_target,
    )
    if is_pipeline(task):
        write_all(_through_pipeline(task, output, setup, file, format))
    elif output:
        raise InputError("--output names a stage, so it needs a pipeline.")
    else:
        write_all(_through_task(task, setup, file, format))


def _through_task(name: str, setup: "Setup", file: Path | None, format: str) -> Iterator[str]:
    from harness.tasks import get_task
    from harness.tasks.capabilities.applying import applicable
    from harness.tools.apply.tasks import apply_to, as_text

    writers = {"text": as_text, "jsonl": _as_json}
    if format not in writers:
        raise InputError.unknown("format", format, writers)
    task = get_task(name)
    on_text = applicable(task)
    with open_lines(file, setup.encoding, whole=on_text.reads == "files") as (
        source,
        lines,
    ):  # before any slow training
        task, adapter = setup.prepare(task)
        for batch in apply_to(task, adapter, lines, source) if file or not setup.save else ():
            yield "".join(writers[format](on_text, applied) for applied in batch)


def _as_json(_: object, applied: "Applied") -> str:
    pieces = [piece._asdict() for output in applied.outputs for piece in output]
    return msgspec.json.encode({"line": applied.passage.line, "pieces": pieces}).decode() + "\n"


def _through_pipeline(name: str, output: str | None, setup: "Setup", file: Path | None, format: str) -> Iterator[str]:
    from harness.adapters.pipelines.spec import read_pipeline
    from harness.adapters.pipelines.writing import WRITERS
    from harness.tools.apply.pipelines import prepare, process

    if format not in WRITERS:
        raise InputError.unknown("format", format, WRITERS)
    pipeline_spec = read_pipeline(name).changed({}, output)
    with open_lines(file, setup.encoding, whole=pipeline_spec.stages_to()[0].task == "clean") as (source, lines):
        pipeline = prepare(pipeline_spec, setup)
        for batch in process(pipeline, lines, source):
            yield "".join(WRITERS[format](*each, pipeline.tasks[-1]) for each in batch)


@ngrams.command()
def sample(
    impl: Impl = None,
    train: Train = None,
    dataset: Dataset = None,
    model: Model = None,
    count: Annotated[int, Option(metavar="N", min=1, help="How many sentences.")] = 10,
    seed: Annotated[int, Option(metavar="N", min=0)] = 0,
    encoding: Encoding = None,
    data_dir: DataDir = None,
) -> None:
    """Write sentences drawn from a model."""
    draw = _of_model(
        "sample", impl=impl, train=train, dataset=dataset, model=model, encoding=encoding, data_dir=data_dir
    )
    write_all(" ".join(words) + "\n" for words in draw(count, seed))


@ngrams.command()
def arpa(
    impl: Impl = None,
    train: Train = None,
    dataset: Dataset = None,
    model: Model = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
) -> None:
    """Write a model in the ARPA format, which KenLM and SRILM read."""
    lines = _of_model(
        "arpa", impl=impl, train=train, dataset=dataset, model=model, encoding=encoding, data_dir=data_dir
    )
    write_all(["".join(lines())])


def _of_model(method: str, **arguments: Any) -> Any:
    from harness.adapters.setup import Setup
    from harness.tasks import get_task

    _, adapter = Setup(**arguments).prepare(get_task("lm"))
    if not hasattr(adapter, method):
        raise InputError(f"{arguments['impl']} has no method {method}. Ours all do.")
    return getattr(adapter, method)
