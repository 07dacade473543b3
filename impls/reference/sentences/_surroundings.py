"""The second look at a gap: its own scores, the sentences that the first scores put around it, and its paragraph."""

import numpy as np

from impls.reference._arrays import Flags, Integers, Scores
from impls.reference._learning.hashed import combine
from impls.reference.sentences._detailed_words import LOWER, STOPS, TITLE
from impls.reference.sentences._gap_features import ParagraphGaps, around
from impls.reference.sentences._word_table import hashed

_NO, _EDGE = -2.0, 3.0  # the scores of a gap that was passed over, and of a paragraph's edge
_LIKELY, _POSSIBLE = 0.0, -0.5
_RUNS, _DISTANCES = (1, 2, 3, 5), (15, 60)  # in words: how long a repeated run is, and how soon it comes again
_CLAUSE_WORDS = list(hashed("auxiliary", "subject"))


def surroundings(gaps: ParagraphGaps, chosen: Integers, opinions: Scores) -> Scores:
    """A row of numbers for each of the gaps `chosen`, which starts with its column of `opinions`.

    `opinions` has a row of scores from each classifier. The first row says where the sentences around a gap end.
    """
    scores = np.full(len(gaps.present), _NO)
    scores[chosen] = opinions[0]
    scores[gaps.edges] = _EDGE
    columns = [*opinions, gaps.by_rules[chosen], gaps.spaced(chosen), *(scores[chosen + by] for by in (-2, -1, 1, 2))]
    for threshold in (_POSSIBLE, _LIKELY):
        first, after = around(scores > threshold, chosen)
        columns += [chosen - first, after - chosen, scores[first], scores[after]]
    columns += _of_words(gaps, chosen) + _of_sentences(gaps, chosen, scores) + _of_paragraph(gaps, chosen, scores)
    return np.column_stack(columns + _cohesion(gaps, chosen))


def _of_words(gaps: ParagraphGaps, chosen: Integers) -> list[Scores]:
    """The words beside each gap."""
    wanted = {"letter": (-1, 0, 1), "stop": (-2, -1, 0), "opened": (0,)}
    wanted |= dict.fromkeys(("seen", "length", "capitals", "rarity"), (-1, 0))
    return [gaps.attribute(name)[chosen + by].astype(float) for name, offsets in wanted.items() for by in offsets]


def _of_sentences(gaps: ParagraphGaps, chosen: Integers, scores: Scores) -> list[Scores]:
    """The two sentences that a cut would leave: their far ends, and their shares of names, clause words and commas."""
    first, after = around(scores > _LIKELY, chosen)
    letter, stop = gaps.attribute("letter"), gaps.attribute("stop")
    columns = [each.astype(float) for each in (letter[first], stop[first - 1], letter[after], stop[after - 1])]
    for flags in (letter == TITLE, np.isin(gaps.attribute("class"), _CLAUSE_WORDS), stop == STOPS.index(",")):
        columns += [_share(flags, first, chosen), _share(flags, chosen, after)]
    return columns


def _of_paragraph(gaps: ParagraphGaps, chosen: Integers, scores: Scores) -> list[Scores]:
    """The writer's habits: the paragraph's length, and how often it has sentences, capitals and full stops."""
    first, after = around(gaps.edges, chosen)
    letter, stop, starts = gaps.attribute("letter"), gaps.attribute("stop"), (scores > _LIKELY) & gaps.present
    sentences, in_lower_case, capitals, full_stops = (
        _share(flags, first, after)
        for flags in (
            starts,
            starts & (letter == LOWER),
            letter == TITLE,
            (stop >= STOPS.index(".")) & (stop < len(STOPS)),
        )
    )
    return [(after - first).astype(float), sentences, in_lower_case / sentences, capitals, full_stops]


def _cohesion(gaps: ParagraphGaps, chosen: Integers) -> list[Scores]:
    """How many runs of words come before each gap and again soon after it. A sentence tends to repeat its own."""
    cores, paragraph = gaps.attribute("core"), np.cumsum(~gaps.present)
    columns = []
    for length in _RUNS:
        runs = combine(paragraph, *(np.roll(cores, -by) for by in range(length)))
        order = np.argsort(runs, kind="stable")
        repeated = (runs[order[:-1]] == runs[order[1:]]) & gaps.present[order[:-1]]
        earlier, later = order[:-1][repeated], order[1:][repeated]
        for distance in _DISTANCES:
            near = later - earlier < distance
            opened, closed = (np.bincount(each[near], minlength=len(runs)) for each in (earlier + 1, later + length))
            columns.append((np.cumsum(opened)[chosen] - np.cumsum(closed)[chosen]).astype(float))
    return columns


def _share(flags: Flags, first: Integers, after: Integers) -> Scores:
    """For each stretch of words from `first` up to `after`, the share that have `flags`."""
    counts = np.concatenate([[0], np.cumsum(flags)])
    shares: Scores = (counts[after] - counts[first]) / (after - first)
    return shares
