"""A pipeline run over a user's text as it arrives."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from harness.applying.passages import Passage, paragraphs
from harness.applying.setup import Setup
from harness.errors import InputError, JobError
from harness.pipelines.chain import Chain
from harness.pipelines.recipe import Recipe
from harness.pipelines.words import Sentence


class Processed(NamedTuple):
    paragraph: Passage
    sentences: list[Sentence]


def prepare(recipe: Recipe, setup: Setup) -> Chain:
    """`--train` or `--dataset` teaches the stages that name no data of their own."""
    if setup.impl or setup.model or setup.save:
        raise InputError(
            "A pipeline's file names its implementations and models. Leave out --impl, --model and --save."
        )
    chain = Chain(recipe, setup.lang or recipe.lang or setup.language, setup.data_dir)
    if (setup.train or setup.dataset) and not chain.learns:
        raise InputError(f"{recipe.path.name} has no stage that is waiting to learn. Leave out --train and --dataset.")
    chain.learn(lambda task: setup.examples(task, "It").cases)
    return chain


def process(chain: Chain, batches: Iterable[list[str]], name: str) -> Iterator[list[Processed]]:
    passages: list[Passage] = []
    try:
        if "clean" in chain.tasks:
            batches = [chain.clean(["\n".join(line for batch in batches for line in batch)])[0].split("\n")]
        for passages in paragraphs(batches):
            yield list(map(Processed, passages, chain.run([passage.text for passage in passages])))
    except JobError as error:
        raise JobError(f"{name}:{_first_failure(chain, passages)}: {error}") from error


def _first_failure(chain: Chain, passages: list[Passage]) -> int:
    for passage in passages:
        try:
            chain.run([passage.text])
        except JobError:
            return passage.line
    return 1
