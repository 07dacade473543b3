"""`apply` and `ngrams`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option, Typer

from harness.cli.options import Columns, DataDir, Encoding
from harness.cli.streams import write_all
from harness.errors import InputError

if TYPE_CHECKING:
    from harness.adapters.setup import Setup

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
    save_tokenizer: Annotated[
        Path | None, Option(metavar="FILE", help="Like --save, but as a tokenizer.json for Hugging Face.")
    ] = None,
    format: Annotated[str, Option(metavar="NAME", help="text, jsonl with offsets or, of a pipeline, conllu.")] = "text",
    output: Annotated[str | None, Option(metavar="STAGE", help="The stage of a pipeline to end at.")] = None,
    lang: Annotated[str | None, Option(metavar="CODE", help="Default: the dataset's, or else inferred.")] = None,
    encoding: Encoding = None,
    data_dir: DataDir = None,
    columns: Columns = None,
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
        save_tokenizer=save_tokenizer,
        lang=lang,
        encoding=encoding,
        data_dir=data_dir,
        columns=columns,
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
    from harness.tools.apply.language import open_in_language
    from harness.tools.apply.tasks import apply_to, prepare_task
    from harness.tools.apply.writing import WRITERS

    if format not in WRITERS:
        raise InputError.unknown("format", format, WRITERS)
    task = get_task(name)
    only_saves = (setup.save or setup.save_tokenizer) and not file
    on_text = None if only_saves else applicable(task)
    whole = on_text is not None and on_text.reads == "files"
    with open_in_language(file, setup, whole=whole) as (setup, source, texts):
        task, adapter = prepare_task(task, setup)
        if on_text is not None:
            yield from WRITERS[format](on_text, apply_to(task, adapter, texts, source))


def _through_pipeline(name: str, output: str | None, setup: "Setup", file: Path | None, format: str) -> Iterator[str]:
    from harness.adapters.pipelines.conllu import as_conllu
    from harness.adapters.pipelines.spec import read_pipeline
    from harness.adapters.pipelines.writing import as_json, as_text
    from harness.tools.apply.language import open_in_language
    from harness.tools.apply.pipelines import prepare, process

    writers = {"text": as_text, "jsonl": as_json, "conllu": as_conllu}
    if format not in writers:
        raise InputError.unknown("format", format, writers)
    spec = read_pipeline(name).changed({}, output)
    setup = replace(setup, lang=setup.lang or spec.lang)
    with open_in_language(file, setup, whole=spec.stages_to()[0].task == "clean") as (setup, source, texts):
        pipeline = prepare(spec, setup)
        yield from writers[format](process(pipeline, texts, source), pipeline.tasks[-1])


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
