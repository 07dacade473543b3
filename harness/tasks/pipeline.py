"""A whole pipeline: a document's raw text to CoNLL-U, scored as in the CoNLL 2018 shared task.

Nothing is given but the paragraph breaks, so one stage's errors reach the next.
"""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from harness.errors import BadOutput, InputError, brief
from harness.formats.blocks import block_size, in_blocks
from harness.formats.conllu import Sentence, Word, read_conllu
from harness.formats.files import TextFile
from harness.metrics.alignment import Analysis, align, analyse, squeezed
from harness.metrics.metric import Metric, f_measures
from harness.protocol import Span
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat, ReadsPredictions
from harness.tasks.capabilities.showing import ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task

Document = Case[str, str]

# A predicted sentence that crosses into the next example is stored in parts. It counts once, and as wrong.
_RUNS_ON = "# runs_on\n"
_WHOLE = "# starts_a_sentence\n"
_CONTINUED = re.compile(rf"# continued_at = (\d+)\n({_WHOLE})?")


class RawTextCounts(NamedTuple):
    """The matched, gold and predicted words, lemmas, sentences and tokens of one document."""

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
    """Turns raw text into sentences, words and lemmas. Scored as in the CoNLL 2018 shared task."""

    name = "pipeline"
    stage = 140
    summary = "raw text to sentences, words and lemmas, as CoNLL-U"
    formats = ("conllu",)
    layers = ("sentences", "tokens")
    corrections = ("A file without document marks is cut into blocks, so a pipeline is given a few sentence ends.",)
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
        """A case for each document, or block of sentences, of `files`, whose `format` is always CoNLL-U."""
        for file in files:
            for sentences in _documents(list(read_conllu(file)), file.name, len(files)):
                yield Case(_raw_text(sentences), _written(sentences), file.name, sentences[0].line, True)

    def size(self, case: Document) -> int:
        """The number of gold words in `case`."""
        return len(_analysis(case.gold).words)

    def check(self, input: str, output: object) -> str:
        """`output`, which must be CoNLL-U whose tokens spell `input`."""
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
        """What `output` has in common with the gold of `case`. Any lemma is right for a word that has none."""
        gold, found = _analysis(case.gold), _analysis(output or "")
        pairs = [(gold.words[i].lemma, found.words[j].lemma) for i, j in align(gold.words, found.words)]
        return RawTextCounts(
            *(len(pairs), len(gold.words), len(found.words), sum(wanted in ("_", lemma) for wanted, lemma in pairs)),
            *(len({*gold.sentences} & {*found.sentences}), len(gold.sentences), len(found.sentences)),
            *(len({*gold.tokens} & {*found.tokens}), len(gold.tokens), len(found.tokens)),
        )

    def ideal(self, case: Document) -> str:
        """The gold CoNLL-U of `case`."""
        return case.gold

    def mistakes(self, case: Document, output: str) -> list[Mistake]:
        """The sentence ends, words and lemmas in which `output` differs from the gold of `case`."""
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
        """The words and lemmas that `output` finds in `case`, with a bar after each sentence."""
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
        """The document `input` on one line."""
        return " ".join(input.split())

    def from_line(self, line: str) -> str:
        """`line` as CoNLL-U. Tabs part its sentences and spaces its words, which are their own lemmas."""
        return "".join(
            "".join(_row(str(number), word, word) for number, word in enumerate(sentence.split(), start=1)) + "\n"
            for sentence in line.split("\t")
        )

    def pieces(self, text: str, output: str) -> list[Piece]:
        """The lemmas of `output`, each placed at its token in `text`."""
        places = [offset for offset, character in enumerate(text) if not character.isspace()]
        return [Piece(word.lemma, places[word.start], places[word.end - 1] + 1) for word in _analysis(output).words]

    def read_outputs(
        self, inputs: Sequence[str], file: TextFile, format: str | None, one_line_each: bool
    ) -> list[str] | None:
        """The CoNLL-U `file`, cut where each of `inputs` ends; None if it is in another `format`."""
        if format != "conllu":
            return None
        whole, ends = squeezed("".join(inputs)), list(accumulate(len(squeezed(text)) for text in inputs))
        documents: list[list[Sentence]] = [[] for _ in inputs]
        heads, tails = [""] * len(inputs), [""] * len(inputs)
        position = document = 0
        for sentence in read_conllu(file):
            if not whole.startswith(text := squeezed(sentence.text), position):
                raise file.error(
                    sentence.line, f"found {brief(text)} where the gold text has {brief(whole[position:][:99])}."
                )
            parts = [sentence] if position + len(text) <= ends[document] else _cut(sentence, position, ends)
            for number, part in enumerate(parts, start=1):
                documents[document].append(part)
                position += len(squeezed(part.text))
                while document + 1 < len(ends) and position >= ends[document]:
                    if number < len(parts) or position > ends[document]:
                        tails[document] = _RUNS_ON
                        heads[document + 1] = f"# continued_at = {position - ends[document]}\n"
                        heads[document + 1] += _WHOLE * (number == len(parts))
                    document += 1
        if position < len(whole):
            raise file.error(
                file.text.count("\n"), f"the output ends, but the gold text goes on: {brief(whole[position:])}."
            )
        return [head + _written(each) + tail for head, each, tail in zip(heads, documents, tails, strict=True)]


@lru_cache(1024)
def _analysis(conllu: str) -> Analysis:
    continued = _CONTINUED.match(conllu)
    found = analyse(read_conllu(TextFile("output", conllu)), int(continued[1]) if continued else 0)
    if conllu.endswith(_RUNS_ON):
        found.sentences[-1:] = [Span(start, end + 1) for start, end in found.sentences[-1:]]
    if continued and not continued[2]:
        del found.sentences[:1]
    return found


def _cut(sentence: Sentence, position: int, ends: list[int]) -> list[Sentence]:
    """A sentence that starts at `position`, in a part for each example that one of its tokens starts in."""
    by_example: dict[int, list[tuple[Span, list[Word]]]] = {}
    for span, words in sentence.tokens():
        by_example.setdefault(bisect_right(ends, position), []).append((span, words))
        position += len(squeezed(span.of(sentence.text)))
    parts = []
    for tokens in by_example.values():
        start, end = tokens[0][0].start, tokens[-1][0].end
        parts.append(
            replace(
                sentence,
                text=sentence.text[start:end],
                words=[word for _, words in tokens for word in words],
                token_spans=[Span(span.start - start, span.end - start) for span, _ in tokens],
                words_in_token=[len(words) for _, words in tokens],
            )
        )
    return parts


def _documents(sentences: list[Sentence], name: str, files: int) -> list[list[Sentence]]:
    """A long file without document marks is cut between paragraphs, which gives nothing away, or else into blocks."""
    starts = [number for number, sentence in enumerate(sentences) if sentence.starts_document]
    if len(starts) == 1:
        paragraphs = [number for number, sentence in enumerate(sentences) if sentence.starts_paragraph]
        if len(paragraphs) == 1:
            return in_blocks(sentences, name, files)
        size = block_size(len(sentences), files)
        for start in paragraphs:
            if start - starts[-1] >= size:
                starts.append(start)
    return [sentences[start:end] for start, end in pairwise([*starts, len(sentences)])]


def _raw_text(sentences: list[Sentence]) -> str:
    gaps = ("\n\n" if after.starts_paragraph else before.spacing for before, after in pairwise(sentences))
    return "".join(gap + sentence.text for gap, sentence in zip(["", *gaps], sentences, strict=True))


def _written(sentences: list[Sentence]) -> str:
    """`sentences` as CoNLL-U, with only the columns that a stage may learn from."""
    lines = ["# newdoc\n"]
    for sentence in sentences:
        lines.append("# newpar\n" * sentence.starts_paragraph + f"# text = {_on_one_line(sentence.text)}\n")
        number = 1
        for span, words in sentence.tokens():
            if len(words) > 1:
                misc = "SpaceAfter=No" if span.end == len(sentence.text) and not sentence.space_after else "_"
                lines.append(
                    _row(f"{number}-{number + len(words) - 1}", " ".join(span.of(sentence.text).split()), misc=misc)
                )
            lines += [_row(str(number + offset), *map(_on_one_line, word)) for offset, word in enumerate(words)]
            number += len(words)
        lines.append("\n")
    return "".join(lines)


def _on_one_line(text: str) -> str:
    return text.replace("\n", " ").replace("\r", " ").replace("\t", " ")


def _row(number: str, form: str, lemma: str = "_", upos: str = "_", misc: str = "_") -> str:
    return f"{number}\t{form}\t{lemma}\t{upos}\t_\t_\t_\t_\t_\t{misc}\n"


TASK = Pipeline()
