"""Cleaning: a web page to its main text. Precision and recall are averaged over pages, whatever their length."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from harness import characters
from harness.errors import BadOutput, brief
from harness.formats.files import TextFile
from harness.formats.pages import page_type, read_pages
from harness.metrics.metric import Metric, percentage
from harness.tasks.capabilities.applying import AppliesToText, Piece
from harness.tasks.capabilities.lines import HasLineFormat
from harness.tasks.capabilities.showing import BreaksDown, ShowsMistakes
from harness.tasks.mistakes.marking import Atom, Mistake
from harness.tasks.task import Case, Task

_N = 4
_SHOWN = 60


class PageCounts(NamedTuple):
    """One page's precision and recall, each with a 1 if the page counts towards that mean."""

    precision: float
    with_output: int
    recall: float
    with_gold: int


def _f1(sums: Any) -> Any:
    """The harmonic mean of the two averages, written so that no output at all gives 0."""
    spread = sums.precision * sums.with_gold + sums.recall * sums.with_output
    return 200 * sums.precision * sums.recall / (spread + (spread == 0))


class Clean(Task[str, str, str], ShowsMistakes, BreaksDown, HasLineFormat, AppliesToText):
    """The input is a page's HTML, and the gold label and the output are its main text."""

    name = "clean"
    stage = 10
    summary = "a web page to its main text"
    corrections = (
        "A word keeps its vowel signs and accents, and in scripts without spaces, such as Chinese, each character "
        "counts as a word.",
    )
    formats = ("pages",)
    unit = "pages"
    counts = PageCounts
    metrics = (
        Metric("f1", "F1 over word 4-grams, from the mean precision and recall of the pages", _f1),
        percentage("precision", "4-grams of the output that are in the gold text", "precision", "with_output"),
        percentage("recall", "4-grams of the gold text that are in the output", "recall", "with_gold"),
    )
    warm_up = ("<html><body><h1>Warm</h1><article><p>Warming up &amp; stretching, as one does.</p></article>",)
    reads = "files"

    def read(self, format: str, files: Sequence[TextFile]) -> Iterator[Case[str, str]]:
        """An example for each page in the gold `files`."""
        return (Case(page.text.strip(), text.strip(), page.name, 1) for page, text in read_pages(files))

    def size(self, case: Case[str, str]) -> int:
        """Each `case` is one page."""
        return 1

    def check(self, input: str, output: object) -> str:
        """`output`, if it is a string. Raises `BadOutput` otherwise."""
        if not isinstance(output, str):
            raise BadOutput(f"expected a string, found {brief(output)}")
        return str(output)

    def count(self, case: Case[str, str], output: str | None) -> PageCounts:
        """The precision and recall of the 4-grams of `output` against those of `case`. A failure scores 0 on both."""
        gold, found = _ngrams(case.gold), _ngrams(output or "")
        if output is None:
            return PageCounts(0, 1, 0, 1)
        if not gold and not found:
            return PageCounts(1, 1, 1, 1)
        matched = (gold & found).total()
        return PageCounts(
            matched / (found.total() or 1), min(1, len(found)), matched / (gold.total() or 1), min(1, len(gold))
        )

    def band(self, case: Case[str, str]) -> str | None:
        """The type of the page `case`, such as `forum`, if its labels give one."""
        return page_type(case.file)

    def breakdowns(self, cases: Sequence[Case[str, str]], outputs: Sequence[str | None]) -> dict[str, dict[str, float]]:
        """The F1 of `outputs` on each type of page, the commonest first, if the labels of `cases` give types."""
        if not any(map(self.band, cases)):
            return {}
        bands: dict[str, list[PageCounts]] = {}
        for case, output in zip(cases, outputs, strict=True):
            bands.setdefault(self.band(case) or "not given", []).append(self.count(case, output))
        by_type = {
            f"{band} ({len(rows):,})": _f1(PageCounts(*map(sum, zip(*rows, strict=True))))
            for band, rows in sorted(bands.items(), key=lambda each: -len(each[1]))
        }
        return {"F1 by type (pages)": by_type}

    def ideal(self, case: Case[str, str]) -> str:
        """The gold text of `case`."""
        return case.gold

    def mistakes(self, case: Case[str, str], output: str) -> list[Mistake]:
        """One for each paragraph of `output` that the gold text of `case` mostly lacks, and the other way round."""
        found = [
            *(Mistake("boilerplate kept") for _ in _unmatched(output, case.gold)),
            *(Mistake("text lost") for _ in _unmatched(case.gold, output)),
        ]
        return found or [Mistake("a few words")] * (_ngrams(case.gold) != _ngrams(output))

    def atoms(self, case: Case[str, str], output: str) -> list[Atom]:
        """The start of each paragraph of `output`."""
        paragraphs = (" ".join(line.split()) for line in output.split("\n") if line.strip())
        return [Atom(each[:_SHOWN] + "…" * (len(each) > _SHOWN), _words(each), tail=" ¶") for each in paragraphs]

    def from_line(self, line: str) -> str:
        """The text on `line`, where a tab stands for a break between paragraphs."""
        return line.replace("\t", "\n\n")

    def pieces(self, text: str, output: str) -> list[Piece]:
        """All of `output`, as one piece that stands for the whole page `text`."""
        return [Piece(output, 0, len(text))]


def _words(text: str) -> tuple[str, ...]:
    return tuple(characters.words(text))


def _ngrams(text: str) -> Counter[tuple[str, ...]]:
    """A text of fewer than four words is one n-gram."""
    words = _words(text)
    return Counter(words[start : start + _N] for start in range(max(len(words) - _N + 1, bool(words))))


def _unmatched(text: str, other: str) -> Iterator[str]:
    known, spelled = _ngrams(other), " ".join(_words(other))
    for paragraph in text.split("\n"):
        ngrams = _ngrams(paragraph)
        if 2 * sum(each in known for each in ngrams) < len(ngrams) and " ".join(_words(paragraph)) not in spelled:
            yield paragraph


TASK = Clean()
