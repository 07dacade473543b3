"""What each stage of a pipeline is worth to retrieval: it is dropped, or swapped for others, one change at a time."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from harness.adapters.pipelines.spec import DROP, PipelineSpec, Stage
from harness.adapters.specs import Spec
from harness.analysis.compare import compare_within
from harness.data.examples import read_own
from harness.errors import InputError
from harness.formats.languages import Language
from harness.results.figures import value
from harness.results.store import RunFolder
from harness.results.stored import open_benchmarks
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import presented
from harness.tools.apply.language import announce, guess_language

AS_WRITTEN = "as written"

_ROOTS = ["stems ref/porter", "stems ref/porter2", "lemmas ref/rules"]
_IN_ENGLISH = {
    "clean": ["ref/markup", "ref/density"],
    "tokens": ["ref/word-characters", "ref/rules"],
    "stopwords": ["ref/list", "ref/closed-class"],
    "stems": _ROOTS,
    "lemmas": _ROOTS,
}
_ELSEWHERE = {"clean": _IN_ENGLISH["clean"], "tokens": ["ref/word-characters"], "stopwords": ["spacy/list"]}
_ELSEWHERE |= dict.fromkeys(("stems", "lemmas"), ["stems nltk/snowball", "lemmas spacy/lookup"])  # noqa: RUF024


class Variant(NamedTuple):
    """The pipeline with one `change` to one `stage`, and the spec that runs it."""

    stage: str
    change: str
    spec: str


def collection_language(path: Path, encoding: str | None) -> Language:
    """The language of the collection at `path`, going by its name and its queries. It is logged."""
    task = get_task("retrieval")
    queries = presented(task, [case.input for case in read_own(task, path, encoding).cases])
    return announce(guess_language([str(path)], " ".join(queries)))


def variants(
    pipeline_spec: PipelineSpec, lang: str, ranker: str, output: str | None, only: Sequence[str]
) -> list[Variant]:
    """The pipeline as it is written, and then with each stage dropped or swapped for one that suits `lang`.

    It ends at the stage `output`, and `ranker` searches its terms. If `only` names stages, no others are changed.
    """
    stages = {stage.name: stage for stage in pipeline_spec.stages_to(output)}
    if unknown := [name for name in only if name not in stages]:
        raise InputError.unknown(f"stage of {pipeline_spec.path.name} called", unknown[0], stages)
    if not (spec := Spec.parse(ranker)).applies_to("retrieval"):
        raise InputError(f"{spec.head} is not a ranker. See: nlpbench list impls")
    base = f"{pipeline_spec.name}:ranker={ranker.replace(',', ';')}" + (f",output={output}" if output else "")
    return [Variant("", AS_WRITTEN, base)] + [
        Variant(name, "dropped" if change == DROP else change, f"{base},{name}={change.replace(',', ';')}")
        for name, stage in stages.items()
        if name in only or not only
        for change in (DROP, *_alternatives(stage, lang))
    ]


def _alternatives(stage: Stage, lang: str) -> list[str]:
    if stage.alternatives is not None:
        return stage.alternatives
    usual = (_IN_ENGLISH if lang == "en" else _ELSEWHERE).get(stage.task, [])
    return [each for each in usual if each not in (stage.impl, f"{stage.task} {stage.impl}")]


def ablation_frame(folder: RunFolder, tried: Sequence[Variant]) -> pd.DataFrame:
    """A row for each variant in `tried`, from the run in `folder`.

    The paired tests are against the pipeline as written, and are one family for Holm's correction.
    """
    [stored] = open_benchmarks(folder)
    results = {result.impl: result for result in stored.record.results}
    base = stored.result(tried[0].spec)
    tests = {}
    if sum(result.status == "ok" for result in results.values()) > 1:
        tests = {
            row["b"]: row for row in compare_within([stored], None, base.impl, folder.load().seed).to_dict("records")
        }
    rows = []
    for stage, change, spec in tried:
        result, seconds = results[spec], value(results[spec], "fit_seconds")
        rows.append(
            {"stage": stage, "change": change, "status": result.status, "map": value(result, "map")}
            | {name: tests.get(spec, {}).get(name) for name in ("difference", "low", "high", "p", "p_holm", "verdict")}
            | {"vocabulary_size": value(result, "vocabulary_size"), "index_seconds": seconds}
            | {"speed": seconds and (value(base, "fit_seconds") or 0) / seconds, "reason": result.reason}
        )
    return pd.DataFrame(rows).astype({"vocabulary_size": "Int64"})
