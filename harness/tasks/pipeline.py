"""A whole pipeline: a document's raw text to CoNLL-U, scored as in the CoNLL 2018 shared task.

Nothing is given but the paragraph breaks, so one stage's errors reach the next.
"""

import os
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from harness.errors import BadOutput, InputError, brief
from harness.formats.conllu import Sentence, read_conllu
from harness.formats.files import TextFile
from harness.metrics.alignment import Analysis, align, analyse, squeezed
from harness.metrics.metric import Metric, f_measures
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task

Document = Case[str, str]


class RawTextCounts(NamedTuple):
    matched: int
    gold: int
    predicted: int
    lemma_matched: int
    sentence_matched: int
    sentence_gold: int
    sentence_predicted: int
    token_matched: int
    token_gold: int
    token_predicted: int


class Pipeline(Task[str, str, str], ShowsMistakes, HasLineFormat, ReadsPredictions, AppliesToText):
    name = "pipeline"
    stage = 140
    summary = "raw text to sentences, words and lemmas, as CoNLL-U"
    formats = ("conllu",)
    unit = "words"
    counts = RawTextCounts
    metrics = (
        f_measures("words")[0],
        Metric(
            "lemma_f1",
            "F1 over words with their lemmas, capitals included",
            lambda sums: 200 * sums.lemma_matched / (sums.gold + sums.predicted),
        ),
        f_measures("sentences", "sentence_")[0],
        f_measures("surface tokens", "token_")[0],
    )
    warm_up = ("Dr. Warm didn't pay $4.50. The warmers were warming.",)
    reads = "paragraphs"

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Document]:
        for file in files:
            for sentences in _documents(list(read_conllu(file))):
                yield Case(_raw_text(sentences), _written(sentences), file.name, sentences[0].line, True)

    def size(self, case: Document) -> int:
        return len(_analysis(case.gold).words)

    def check(self, input: str, output: object) -> str:
        if not isinstance(output, str):
            raise BadOutput(f"expected CoNLL-U in a string, found {brief(output)}")
        try:
            found, wanted = _analysis(output).characters, squeezed(input)
        except InputError as error:
            raise BadOutput(str(error).removesuffix(".")) from None
        if found != wanted:
            same = len(os.path.commonprefix([found, wanted]))
            raise BadOutput(f"the tokens have {brief(found[same:], 30)} where the text has {brief(wanted[same:], 30)}")
        return str(output)

    def count(self, case: Document, output: str | None) -> RawTextCounts:
        """As in the shared task, any lemma is right for a word that has none."""
        gold, found = _analysis(case.gold), _analysis(output or "")
        pairs = [(gold.words[i].lemma, found.words[j].lemma) for i, j in align(gold.words, found.words)]
        return RawTextCounts(
            *(len(pairs), len(gold.words), len(found.words), sum(wanted in ("_", lemma) for wanted, lemma in pairs)),
            *(len({*gold.sentences} & {*found.sentences}), len(gold.sentences), len(found.sentences)),
            *(len({*gold.tokens} & {*found.tokens}), len(gold.tokens), len(found.tokens)),
        )

    def ideal(self, case: Document) -> str:
        return case.gold

    def mistakes(self, case: Document, output: str) -> list[Mistake]:
        gold, found = _analysis(case.gold), _analysis(output)
        lemmas = {i: found.words[j].lemma for i, j in align(gold.words, found.words)}
        ends, found_ends = ({span.end for span in each.sentences} for each in (gold, found))
        return [
            *(Mistake("sentence end missed", end, end) for end in sorted(ends - found_ends)),
            *(Mistake("sentence cut in two", end, end) for end in sorted(found_ends - ends)),
            *(
                Mistake("wrong lemma" if i in lemmas else "word cut wrongly", word.start, word.end)
                for i, word in enumerate(gold.words)
                if i not in lemmas or word.lemma not in ("_", lemmas[i])
            ),
        ]

    def atoms(self, case: Document, output: str) -> list[Atom]:
        found = _analysis(output)
        ends, atoms = {span.end for span in found.sentences}, []
        for word, after in pairwise([*found.words, None]):
            assert word is not None
            text = word.form if word.lemma in ("_", word.form) else f"{word.form}→{word.lemma}"
            atoms.append(Atom(text, text, word.start, word.end))
            if word.end in ends and (after is None or after.end > word.end):
                atoms.append(Atom("‖", word.end, word.end, word.end))
        return atoms

    def to_line(self, input: str) -> str:
        return " ".join(input.split())

    def from_line(self, line: str) -> str:
        """Tabs part the sentences and spaces the words, which are their own lemmas."""
        return "".join(
            "".join(_row(str(number), word, word) for number, word in enumerate(sentence.split(), start=1)) + "\n"
            for sentence in line.split("\t")
        )

    def pieces(self, text: str, output: str) -> list[Piece]:
        places = [offset for offset, character in enumerate(text) if not character.isspace()]
        return [Piece(word.lemma, places[word.start], places[word.end - 1] + 1) for word in _analysis(output).words]

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[str] | None:
        """One CoNLL-U file, which is cut where the gold documents end."""
        if format != "conllu":
            return None
        whole, ends = squeezed("".join(inputs)), list(accumulate(len(squeezed(text)) for text in inputs))
        documents: list[list[Sentence]] = [[] for _ in inputs]
        position = document = 0
        for sentence in read_conllu(file):
            if not whole.startswith(text := squeezed(sentence.text), position):
                raise file.error(
                    sentence.line, f"found {brief(text)} where the gold text has {brief(whole[position:][:99])}."
                )
            if (position := position + len(text)) > ends[document]:
                raise file.error(sentence.line, "this sentence runs on into the next document. Keep documents apart.")
            documents[document].append(sentence)
            document += position == ends[document]
        if position < len(whole):
            raise file.error(
                file.text.count("\n"), f"the output ends, but the gold text goes on: {brief(whole[position:])}."
            )
        return list(map(_written, documents))


@lru_cache(1024)
def _analysis(conllu: str) -> Analysis:
    return analyse(read_conllu(TextFile("output", conllu)))


def _documents(sentences: list[Sentence]) -> Iterator[list[Sentence]]:
    starts = [number for number, sentence in enumerate(sentences) if sentence.starts_document]
    return (sentences[start:end] for start, end in pairwise([*starts, len(sentences)]))


def _raw_text(sentences: list[Sentence]) -> str:
    gaps = ("\n\n" if after.starts_paragraph else " " * before.space_after for before, after in pairwise(sentences))
    return "".join(gap + sentence.text for gap, sentence in zip(["", *gaps], sentences, strict=True))


def _written(sentences: list[Sentence]) -> str:
    """With only the columns that a stage may learn from."""
    lines = ["# newdoc\n"]
    for sentence in sentences:
        lines.append("# newpar\n" * sentence.starts_paragraph + f"# text = {sentence.text}\n")
        number = 1
        for span, words in sentence.tokens():
            if len(words) > 1:
                misc = "SpaceAfter=No" if span.end == len(sentence.text) and not sentence.space_after else "_"
                lines.append(
                    _row(f"{number}-{number + len(words) - 1}", " ".join(span.of(sentence.text).split()), misc=misc)
                )
            lines += [_row(str(number + offset), *word) for offset, word in enumerate(words)]
            number += len(words)
        lines.append("\n")
    return "".join(lines)


def _row(number: str, form: str, lemma: str = "_", upos: str = "_", misc: str = "_") -> str:
    return f"{number}\t{form}\t{lemma}\t{upos}\t_\t_\t_\t_\t_\t{misc}\n"


TASK = Pipeline()
