"""Outputs that cut their input: into sentences, tokens, the parts of a compound, or subwords."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise
from typing import Any

from harness.characters import is_letters
from harness.protocol import Span
from harness.results.outputs.view import Difference, Overlap, View, overlap_of
from harness.tasks.mistakes.marking import Atom, mark
from harness.tasks.mistakes.pieces import cuts_of
from harness.tasks.mistakes.segments import sentence_atoms, sentence_mistakes, token_mistakes


class Sentences(View):
    """The spans of a paragraph's sentences."""

    inputs, parts = "paragraphs", "their sentences that both find, from the same start to the same end"
    counted = "sentences", "sentences that it finds"

    def atoms(self, input: str, output: list[Span]) -> list[Atom]:
        """The words of `input`, with a bar where `output` ends a sentence."""
        return list(sentence_atoms(input, output))

    def keys(self, input: str, output: list[Span]) -> Counter[Hashable]:
        """The spans in `output`."""
        return Counter(output)

    def offsets(self, input: str, output: list[Span]) -> list[Span]:
        """The spans in `output`."""
        return output

    def differences(self, input: str, a: list[Span], b: list[Span]) -> list[Difference]:
        """Each boundary that only one of `a` and `b` has, by how the text around it looks."""
        ends = sorted({span.end for span in a} ^ {span.end for span in b})
        # As if each were a missed boundary: the kinds of an extra one rest on knowing that it is wrong.
        found = sentence_mistakes(input, [Span(0, end) for end in ends], [])
        left_out = (Difference("text left out", span.start, span.start) for span in sorted(set(a) ^ set(b)))
        return [each._replace(kind=each.kind.partition(" (")[0]) for each in found] or list(left_out)[:1]


class Tokens(View):
    """The spans of a line's words, and the forms of those that the text does not spell, as in French *au*."""

    parts = "their tokens that both find, from the same start to the same end"
    counted = "tokens", "tokens that it finds"

    def atoms(self, input: str, output: Any) -> list[Atom]:
        """The tokens of `output`. A space inside one is made visible."""
        rewritten, atoms = output.rewritten, []
        for span in output.words:
            text = "␣".join(span.of(input).split()) + (f"→{'+'.join(rewritten[span])}" if span in rewritten else "")
            atoms.append(Atom(text, (span, rewritten.get(span)), *span))
        return atoms

    def keys(self, input: str, output: Any) -> Counter[Hashable]:
        """The spans in `output`, each with any words that it stands for."""
        rewritten = output.rewritten
        return Counter([(span, rewritten[span]) if span in rewritten else span for span in output.words])

    def offsets(self, input: str, output: Any) -> list[Span]:
        """The spans in `output`."""
        return list(output.words)

    def differences(self, input: str, a: Any, b: Any) -> list[Difference]:
        """Each stretch of `input` that `a` and `b` divide differently, by how it looks."""
        of_a, of_b = a.rewritten, b.rewritten
        in_both = (span for span in sorted(of_a | of_b) if span in a.words and span in b.words)
        found = [Difference("multiword token", *span) for span in in_both if of_a.get(span) != of_b.get(span)]
        for each in token_mistakes(input, a.words, b.words):
            stretch = input[each.start : each.end]
            has_stop = stretch.endswith(".") and is_letters(stretch[:-1])  # only gold could call it an abbreviation
            found.append(each._replace(kind="full stop after a word") if has_stop else each)
        return found


class Compounds(View):
    """The spans of a word's parts."""

    inputs, parts = "distinct words", "words that both cut in the same places"
    counted = "words_split", "words that it cuts into parts"

    def atoms(self, input: str, output: list[Span]) -> list[Atom]:
        """The parts of the word `input`."""
        return [Atom(span.of(input), span) for span in output]

    def keys(self, input: str, output: list[Span]) -> Counter[Hashable]:
        """All of `output`, as one."""
        return Counter([tuple(output)])

    def count(self, input: str, output: list[Span]) -> int:
        """1 if `output` cuts the word."""
        return int(len(output) > 1)

    def differences(self, input: str, a: list[Span], b: list[Span]) -> list[Difference]:
        """One, if `a` and `b` cut the word differently."""
        return [Difference(_WHOLE if 1 in (len(a), len(b)) else _ELSEWHERE)] * (a != b)


class Subwords(View):
    """A line's pieces, placed by its characters other than spaces."""

    parts = "their pieces that both have"
    counted = "pieces", "pieces that it cuts the text into"

    def atoms(self, input: str, output: Any) -> list[Atom]:
        """The pieces of `output`, with their spaces made visible."""
        spans = map(Span._make, pairwise(accumulate(map(len, map(_letters, output.pieces)), initial=0)))
        return [Atom(piece.replace(" ", "▁"), span, *span) for piece, span in zip(output.pieces, spans, strict=True)]

    def differences(self, input: str, a: Any, b: Any) -> list[Difference]:
        """Each stretch of `input` that `a` and `b` cut differently."""
        return _cut_differently(_letters(input), self.atoms(input, a), self.atoms(input, b))


class TokenIds(View):
    """A text's token ids. Those of two vocabularies have nothing in common, so the cuts are compared if known."""

    inputs = "texts"
    parts = "their pieces of text that both have, or of their token ids where one gives no offsets"
    counted = "tokens", "tokens that it encodes the text in"

    def atoms(self, input: str, output: Any) -> list[Atom]:
        """The pieces of `input` as `output` cuts it or, without offsets, its ids."""
        if output.spans is None:
            return _id_atoms(output)
        cuts = cuts_of(input, output.spans, set(output.unknown or ()))
        spans = [Span(cut.start, cut.start + len(cut.text)) for cut in cuts]
        return [Atom(cut.label, (span, cut.tokens), *span) for cut, span in zip(cuts, spans, strict=True)]

    def count(self, input: str, output: Any) -> int:
        """The number of ids in `output`."""
        return len(output.ids)

    def overlap(self, input: str, a: Any, b: Any) -> Overlap:
        """Equal ids agree wholly, since libraries differ in how they give the offsets of the same tokens."""
        if a.spans is None or b.spans is None:
            return overlap_of(Counter(a.ids), Counter(b.ids))
        found = super().overlap(input, a, b)
        return Overlap(found.total // 2, found.total // 2 * 2) if a.ids == b.ids else found

    def differences(self, input: str, a: Any, b: Any) -> list[Difference]:
        """Each stretch of `input` that `a` and `b` cut differently or, without offsets, one for other ids."""
        if a.ids == b.ids:
            return []
        if a.spans is None or b.spans is None:
            return [Difference("other ids")]
        return _cut_differently(input, self.atoms(input, a), self.atoms(input, b))

    def show(self, input: str, output: Any, others: Sequence[Any], focus: Difference) -> str:
        """The pieces of `output` near `focus`; or its ids, where one of the outputs has no offsets."""
        if any(each.spans is None for each in (output, *others)):
            return mark(_id_atoms(output), list(map(_id_atoms, others)), Difference(focus.kind))
        return super().show(input, output, others, focus)

    def spelled(self, input: str, output: Any) -> str:
        """The ids of `output`, which a trained model depends on."""
        return " ".join(map(str, output.ids))


_WHOLE, _ELSEWHERE = "whole in one, cut in the other", "cut in different places"


def _letters(text: str) -> str:
    return "".join(text.replace("▁", " ").split())


def _id_atoms(output: Any) -> list[Atom]:
    return [Atom(str(token), token) for token in output.ids]


def _cut_differently(text: str, a: Sequence[Atom], b: Sequence[Atom]) -> list[Difference]:
    """One for each run of the pieces that only one of `a` and `b` has, as far as they overlap."""
    keys_a, keys_b = (Counter(atom.key for atom in atoms) for atoms in (a, b))
    odd = sorted((atom.start, atom.end) for atom in (*a, *b) if keys_a[atom.key] != keys_b[atom.key])
    runs: list[Span] = []
    for start, end in odd:
        if runs and (start < runs[-1].end or start == runs[-1].start):
            runs[-1] = Span(runs[-1].start, max(end, runs[-1].end))
        else:
            runs.append(Span(start, end))
    pieces = set(odd)
    return [Difference(_cut_kind(run.of(text).strip(), run in pieces), *run) for run in runs]


def _cut_kind(stretch: str, is_one_piece: bool) -> str:
    if not stretch:
        return "a space by itself"
    if is_letters(stretch):
        return _WHOLE if is_one_piece else _ELSEWHERE
    return "number" if re.search(r"\d", stretch) else "punctuation or symbol"
