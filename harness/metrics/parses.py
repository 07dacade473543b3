"""What is counted of a parser's output, and the metrics made of that."""

from typing import NamedTuple

from harness.formats.trees import parse_tree
from harness.metrics.brackets import compare_trees, unlabelled_matches
from harness.metrics.metric import Metric, f_measures, percentage

SHORT = 40
LABELLED_COUNTS = ("matched", "gold", "predicted", "exact", "labelled_sentences", "short_matched", "short_brackets")


class Parsed(NamedTuple):
    """A tree in brackets, or None where the parser found none."""

    tree: str | None
    log_probability: float | None = None
    alternatives: tuple[str, ...] = ()
    items: int | None = None
    fell_back: bool = False
    labelled: bool = True


class ParseCounts(NamedTuple):
    """What one sentence adds to the parsing metrics."""

    matched: int
    gold: int
    predicted: int
    crossing: int
    words: int
    right_tags: int
    sentences: int
    parsed: int
    exact: int
    short_sentences: int
    short_matched: int
    short_brackets: int
    with_probability: int
    log_probability: float
    unlabelled_matched: int
    unlabelled_brackets: int
    with_alternatives: int
    oracle_matched: int
    oracle_brackets: int
    with_items: int
    items: int
    fallbacks: int
    labelled_sentences: int


_F1, _PRECISION, _RECALL = f_measures("labelled brackets")

METRICS = (
    _F1,
    Metric(
        "f1_40",
        f"F1 on sentences of at most {SHORT} words",
        lambda sums: 200 * sums.short_matched / sums.short_brackets,
        covers="short_sentences",
    ),
    Metric(
        "unlabelled_f1", "F1 whatever the labels", lambda sums: 200 * sums.unlabelled_matched / sums.unlabelled_brackets
    ),
    _PRECISION,
    _RECALL,
    percentage("coverage", "sentences that got a tree", "parsed", "sentences"),
    percentage("exact_match", "sentences with every bracket right", "exact", "labelled_sentences"),
    Metric(
        "crossing",
        "brackets that cross a gold one, for each sentence that got a tree",
        lambda sums: sums.crossing / sums.parsed,
        better="lower",
        covers="parsed",
    ),
    percentage("tagging", "words with the right tag, punctuation aside", "right_tags", "words"),
    Metric(
        "log_probability",
        "mean natural log probability of the trees; comparable only under one grammar",
        lambda sums: sums.log_probability / sums.with_probability,
        better="neither",
        decimals=4,
        covers="with_probability",
    ),
    Metric("fallbacks", "sentences whose tree is from a coarser grammar", lambda sums: sums.fallbacks, "lower", 0),
    Metric(
        "oracle_f1",
        "F1 if the best tree of each n-best list were chosen",
        lambda sums: 200 * sums.oracle_matched / sums.oracle_brackets,
    ),
    Metric(
        "chart_items",
        "chart items built for each sentence, not counting those of a coarse pass",
        lambda sums: sums.items / sums.with_items,
        better="neither",
        decimals=0,
        covers="with_items",
    ),
)


def count_parse(brackets: str, length: int, output: Parsed | None) -> ParseCounts:
    """Count `output` against the gold tree `brackets`, which has `length` words. None is a failure."""
    parsed, gold = output or Parsed(None), parse_tree(brackets)
    tree = parse_tree(parsed.tree) if parsed.tree else None
    found = compare_trees(gold, tree)
    choices = [found, *(compare_trees(gold, parse_tree(each)) for each in parsed.alternatives)]
    best = max(choices, key=lambda each: each.matched / (each.gold + each.predicted or 1))
    short = int(length <= SHORT)
    return ParseCounts(
        *found,
        sentences=1,
        parsed=int(tree is not None),
        exact=int(tree is not None and found.matched == found.gold == found.predicted),
        short_sentences=short,
        short_matched=short * found.matched,
        short_brackets=short * (found.gold + found.predicted),
        with_probability=int(parsed.log_probability is not None),
        log_probability=parsed.log_probability or 0.0,
        unlabelled_matched=unlabelled_matches(gold, tree) if tree else 0,
        unlabelled_brackets=found.gold + found.predicted,
        with_alternatives=int(bool(parsed.alternatives)),
        oracle_matched=best.matched,
        oracle_brackets=best.gold + best.predicted,
        with_items=int(parsed.items is not None),
        items=parsed.items or 0,
        fallbacks=int(parsed.fell_back),
        labelled_sentences=1,
    )
