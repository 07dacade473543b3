"""A pipeline run over a user's text as it arrives."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from harness.adapters.pipelines.pipeline import Pipeline
from harness.adapters.pipelines.spec import PipelineSpec
from harness.adapters.pipelines.words import Sentence
from harness.adapters.setup import Setup
from harness.errors import InputError, JobError
from harness.formats.passages import Passage, paragraphs


class Processed(NamedTuple):
    paragraph: Passage
    sentences: list[Sentence]


def prepare(spec: PipelineSpec, setup: Setup) -> Pipeline:
    """`--train` or `--dataset` teaches the stages that name no data of their own."""
    if setup.impl or setup.model or setup.save:
        raise InputError(
            "A pipeline's file names its implementations and models. Leave out --impl, --model and --save."
        )
    pipeline = Pipeline(spec, setup.lang or spec.lang or setup.language, setup.data_dir)
    if (setup.train or setup.dataset) and not pipeline.learns:
        raise InputError(f"{spec.path.name} has no stage that is waiting to learn. Leave out --train and --dataset.")
    pipeline.learn(lambda task: setup.examples(task, "It").cases)
    return pipeline


def process(pipeline: Pipeline, batches: Iterable[list[str]], name: str) -> Iterator[list[Processed]]:
    passages: list[Passage] = []
    try:
        if "clean" in pipeline.tasks:
            batches = [pipeline.clean(["\n".join(line for batch in batches for line in batch)])[0].split("\n")]
        for passages in paragraphs(batches):
            yield list(map(Processed, passages, pipeline.run([passage.text for passage in passages])))
    except JobError as error:
        raise JobError(f"{name}:{_first_failure(pipeline, passages)}: {error}") from error


def _first_failure(pipeline: Pipeline, passages: list[Passage]) -> int:
    for passage in passages:
        try:
            pipeline.run([passage.text])
        except JobError:
            return passage.line
    return 1
