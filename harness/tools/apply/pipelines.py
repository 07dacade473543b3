"""A pipeline run over a user's text as it arrives."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from harness.adapters.pipelines.pipeline import Pipeline
from harness.adapters.pipelines.spec import PipelineSpec
from harness.adapters.pipelines.writing import Processed
from harness.adapters.setup import Setup
from harness.errors import InputError, JobError
from harness.formats.passages import Passage, at_sentence_ends, paragraphs
from harness.protocol import Span
from harness.tools.apply.language import default_for


def prepare(spec: PipelineSpec, setup: Setup) -> Pipeline:
    """The pipeline of `spec`, ready to run. The data of `setup` teaches the stages that name none of their own."""
    if setup.save_tokenizer:
        raise InputError("A pipeline cannot be saved as a tokenizer.json. Leave out --save-tokenizer.")
    if setup.impl is not None or setup.model or setup.save:
        raise InputError(
            "A pipeline's file names its implementations and models. Leave out --impl, --model and --save."
        )
    setup = replace(setup, lang=setup.lang or spec.lang)
    defaults = {
        stage.name: impl
        for stage in spec.stages_to()
        if not (stage.impl or stage.dataset or stage.train or stage.model) and (impl := default_for(stage.task, setup))
    }
    pipeline = Pipeline(spec.changed(defaults), setup.language, setup.data_dir)
    if (setup.train or setup.dataset) and not pipeline.learns:
        raise InputError(f"{spec.path.name} has no stage that is waiting to learn. Leave out --train and --dataset.")
    pipeline.learn(lambda task: setup.examples(task, "It").cases)
    return pipeline


def process(pipeline: Pipeline, texts: Iterable[str], name: str) -> Iterator[list[Processed]]:
    """The paragraphs that `pipeline` has finished. `texts` are the successive parts of the input called `name`."""
    passages: list[Passage] = []

    def sentences(passage: Passage) -> list[Span]:
        passages[:] = [passage]  # so that a failure is traced to it
        return [sentence.place(0, len(sentence.text)) for sentence in pipeline.sentences([passage.text])[0]]

    try:
        if "clean" in pipeline.tasks:
            texts = pipeline.clean(["".join(texts)])
        for batch in at_sentence_ends(paragraphs(texts, name), sentences):
            passages[:] = batch
            yield list(map(Processed, batch, pipeline.run([passage.text for passage in batch])))
    except JobError as error:
        raise JobError(f"{name}:{_first_failure(pipeline, passages)}: {error}") from error


def _first_failure(pipeline: Pipeline, passages: list[Passage]) -> int:
    for passage in passages:
        try:
            pipeline.run([passage.text])
        except JobError:
            return passage.line
    return 1
