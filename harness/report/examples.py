"""A benchmark's mistakes for the report: how many of each kind, and a sample to browse."""

import re
from collections import Counter, defaultdict
from itertools import zip_longest
from typing import NamedTuple

import pandas as pd

from harness.results.figures import ranked, value
from harness.results.record import Result
from harness.results.stored import StoredBenchmark
from harness.tasks.mistakes.marking import CLOSE, OPEN, Mistake, mark

SHOWN, KINDS = 40, 12
_WIDTH = 400


class Line(NamedTuple):
    """One output, and the rows that gave it. Every second part is marked."""

    impls: list[str]
    parts: list[str]


class Sample(NamedTuple):
    """One mistake to browse: where it is, and what gold and every row have there."""

    where: str
    kind: str
    made_by: list[int]
    """The rows that make this mistake, by their places in `Mistakes.impls`."""
    gold: list[str] | None
    lines: list[Line]


class Mistakes(NamedTuple):
    """All that the report shows of one benchmark's mistakes."""

    impls: list[str]
    kinds: pd.DataFrame
    """A row for each implementation, and a column for each of the commonest kinds."""
    samples: list[Sample]


def mistakes_of(stored: StoredBenchmark, with_samples: bool) -> Mistakes:
    """The kinds of mistake in `stored`, and examples too if `with_samples`.

    Rows with no headline figure are left out: a parser with no labels, for one, would get every label wrong.
    """
    results = [result for result in ranked(stored.record) if value(result, stored.record.metrics[0].name) is not None]
    counts: dict[str, Counter[str]] = {}
    queues: list[list[tuple[int, Mistake]]] = []
    for result in results:
        by_kind: defaultdict[str, list[tuple[int, Mistake]]] = defaultdict(list)
        for position in range(stored.record.size):
            for mistake in stored.mistakes(result, position):
                by_kind[mistake.kind].append((position, mistake))
        counts[result.impl] = Counter({kind: len(found) for kind, found in by_kind.items()})
        spread = (found[:: max(1, len(found) // SHOWN)] for found in sorted(by_kind.values(), key=len, reverse=True))
        queues.append(_in_turns(list(spread)))
    chosen = list(dict.fromkeys(_in_turns(queues)))[: SHOWN if with_samples else 0]
    return Mistakes(list(counts), _table(counts), [_sample(stored, results, *each) for each in chosen])


def _in_turns(queues: list[list[tuple[int, Mistake]]]) -> list[tuple[int, Mistake]]:
    """One from each, and round again, so that every row and every kind is heard."""
    return [each for turn in zip_longest(*(queue[:SHOWN] for queue in queues)) for each in turn if each]


def _table(counts: dict[str, Counter[str]]) -> pd.DataFrame:
    kinds = [kind for kind, _ in sum(counts.values(), Counter[str]()).most_common(KINDS)]
    frame = pd.DataFrame([[found[kind] for kind in kinds] for found in counts.values()], list(counts), kinds)
    others = pd.Series({impl: found.total() for impl, found in counts.items()}, dtype=int) - frame.sum(axis=1)
    return frame.assign(others=others) if others.any() else frame


def _sample(stored: StoredBenchmark, results: list[Result], position: int, focus: Mistake) -> Sample:
    gold, outputs = stored.gold_atoms(position), [stored.atoms(result, position) for result in results]
    made_by = [at for at, result in enumerate(results) if focus in stored.mistakes(result, position)]
    alike: defaultdict[str, list[str]] = defaultdict(list)
    for result, atoms in zip(results, outputs, strict=True):
        alike[mark(atoms, outputs if gold is None else [gold], focus)].append(result.impl)
    shown = None if gold is None else _parts(mark(gold, [outputs[made_by[0]]], focus))
    lines = [Line(impls, _parts(text)) for text, impls in alike.items()]
    return Sample(stored.cases[position].where, focus.kind, made_by, shown, lines)


def _parts(text: str) -> list[str]:
    """A long text is cut down to the stretch at its first mark."""
    start = max(0, text.find(OPEN) - _WIDTH // 4) if len(text) > _WIDTH else 0
    return re.split(
        f"{OPEN}(.*?)(?:{CLOSE}|$)",
        "…" * bool(start) + text[start : start + _WIDTH] + "…" * (len(text) > start + _WIDTH),
    )
