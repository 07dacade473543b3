"""A pipeline as an adapter, for the tasks `pipeline` and `retrieval`.

The option `output` chooses a stage to end at. Any other is a stage's name, with what to put in its place, or `none`.
"""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NoReturn

from harness.adapters.pipelines.conllu import for_scoring
from harness.adapters.pipelines.pipeline import Pipeline
from harness.adapters.pipelines.spec import read_pipeline
from harness.adapters.setup import Setup
from harness.errors import InputError
from harness.formats.conllu import Treebank, read_conllu
from harness.formats.files import TextFile
from harness.protocol import Example, Reporter
from harness.tasks import get_task
from harness.tasks.capabilities.reading import recognises
from harness.tasks.task import AnyCase, AnyTask

DEFAULT_RANKER = "ref/bm25"

_AT_ONCE = 500


class _Adapter:
    file: ClassVar[str]

    def __init__(self, output: str | None = None, lang: str = "en", **changes: object) -> None:
        spec = read_pipeline(self.file).changed(changes, output)
        self._pipeline = Pipeline(spec, spec.lang or lang)


class Annotator(_Adapter):
    """A pipeline from raw text to CoNLL-U. Stages that name no data of their own learn from the train split."""

    @property
    def learns(self) -> bool:
        """Whether a stage needs examples to learn from."""
        return self._pipeline.learns

    def fit(self, examples: Sequence[Example[str, str]]) -> None:
        """Train the stages on `examples`, whose targets are CoNLL-U. If it has no lemmas, none are learned."""
        file = TextFile("the train split", "".join(example.target for example in examples))
        treebank = Treebank(file.name, file.text, sentences=list(read_conllu(file)))  # read once, for all the stages
        if not recognises(get_task("lemmas"), "conllu", treebank):
            self._pipeline.drop_untaught("lemmas")

        def examples_for(task: AnyTask) -> list[AnyCase]:
            return list(task.read("conllu", [treebank])) if "conllu" in task.formats else _no_examples(task)

        self._pipeline.learn(examples_for)

    def predict(self, texts: Sequence[str]) -> list[str]:
        """The CoNLL-U for each of `texts`. They are plain text, so a clean stage is skipped."""
        documents = self._pipeline.run_on_documents(texts)
        return ["".join(map(for_scoring, paragraphs)) for paragraphs in documents]


class Searcher(_Adapter):
    """A pipeline that turns documents and queries into terms, for the implementation `ranker` to search."""

    def __init__(
        self, ranker: str = DEFAULT_RANKER, output: str | None = None, lang: str = "en", **changes: object
    ) -> None:
        super().__init__(output, lang, **changes)
        self._pipeline.learn(_no_examples)
        self._ranker: Any = Setup(impl=ranker.replace(";", ","), lang=lang).build(get_task("retrieval"))
        self._terms(["The stages were warming up."])  # or loading their tables would count as indexing

    def _terms(self, texts: Sequence[str]) -> list[tuple[str, ...]]:
        return [
            tuple([word.form for sentences in paragraphs for sentence in sentences for word in sentence.kept()])
            for start in range(0, len(texts), _AT_ONCE)
            for paragraphs in self._pipeline.run_on_documents(texts[start : start + _AT_ONCE])
        ]

    def index(self, documents: Mapping[str, str]) -> None:
        """Index the terms of `documents`, which are texts by id."""
        self._ranker.index(
            dict(zip(documents, self._terms(self._pipeline.clean(list(documents.values()))), strict=True))
        )

    def predict(self, queries: Sequence[str]) -> Any:
        """The ids of the documents for each of `queries`, best first."""
        return self._ranker.predict(self._terms(queries))

    def facts(self) -> Mapping[str, float]:
        """The ranker's figures about its index, if it has any."""
        return self._ranker.facts() if isinstance(self._ranker, Reporter) else {}


def for_file(file: str, name: str) -> type:
    """The adapter class called `name`, `Annotator` or `Searcher`, for the pipeline in `file`."""
    kind = {"Annotator": Annotator, "Searcher": Searcher}[name]
    return type(name, (kind,), {"file": file, "__module__": __name__})


def _no_examples(task: AnyTask) -> NoReturn:
    raise InputError(
        f"It learns, and this data has no examples of {task.name}. Give the stage a dataset, train or model."
    )
