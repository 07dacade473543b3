"""How far the rows of a benchmark without gold agree: each pair's figure, and the kinds of disagreement."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from msgspec.structs import replace

from harness.data.own_text import size_of
from harness.results.disagreements import agreement_of, compare_rows, outputs_of, side_by_side, with_outputs
from harness.results.outputs import view_of
from harness.results.outputs.view import Difference
from harness.results.record import Agreement, Disagreement, KindOfDisagreement, RowPair
from harness.results.stored import StoredBenchmark

_EXAMPLES, _CANDIDATES = 3, 30
_EASY_TO_READ, _USUAL_WORD = 50, 9


def measure_agreement(stored: StoredBenchmark, seed: int) -> Agreement:
    """The `agreement` of the record of `stored`, filled in from the outputs of its rows."""
    assert stored.record.agreement is not None
    outputs = {result.impl: outputs_of(stored, result) for result in with_outputs(stored)}
    places: dict[str, dict[int, Difference]] = {}  # of each kind, the first in each input that has one
    pairs = []
    for a, b in combinations(outputs, 2):
        overlaps, kinds, differing = [], Counter[str](), 0
        for position, (overlap, differences) in enumerate(compare_rows(stored, outputs[a], outputs[b])):
            overlaps.append(overlap)
            differing += bool(differences)
            for each in differences:
                kinds[each.kind] += 1
                places.setdefault(each.kind, {}).setdefault(position, each)
        figure = agreement_of(stored, np.array(overlaps, np.float64), seed)
        pairs.append(RowPair(a, b, figure, differing, dict(kinds.most_common())))
    kinds_in = Counter(position for found in places.values() for position in found)
    by_kind = [
        KindOfDisagreement(kind, len(found), _examples(stored, outputs, found, kinds_in))
        for kind, found in sorted(places.items(), key=lambda each: (-len(each[1]), each[0]))
    ]
    return replace(stored.record.agreement, pairs=pairs, kinds=by_kind, differing=len(kinds_in))


def _examples(
    stored: StoredBenchmark,
    outputs: Mapping[str, Sequence[Any]],
    places: Mapping[int, Difference],
    kinds_in: Counter[int],
) -> list[Disagreement]:
    """A few of `places`: in inputs with few other `kinds_in` them, and of a handy length. Like rows share a line."""
    view, cases = view_of(stored.record.task), stored.cases
    examples: dict[tuple[str, ...], Disagreement] = {}
    ideal = _USUAL_WORD if view.inputs.endswith("words") else _EASY_TO_READ
    handy = sorted(places, key=lambda at: (kinds_in[at], abs(size_of(cases[at].input) - ideal), at))
    for at in handy[:_CANDIDATES]:
        shown = side_by_side(view, cases[at].input, [row[at] for row in outputs.values()], places[at])
        alike: dict[str, list[str]] = {}
        for impl, text in zip(outputs, shown, strict=True):
            alike.setdefault(text, []).append(impl)
        examples.setdefault(tuple(shown), Disagreement(cases[at].where, [(rows, text) for text, rows in alike.items()]))
        if len(examples) == _EXAMPLES:
            break
    return list(examples.values())
