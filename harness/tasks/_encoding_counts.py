"""What the task `encode` counts, and the metrics that those counts give."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from harness.metrics.lost_text import utf8_length
from harness.metrics.metric import Metric, f_measures, percentage
from harness.metrics.token_distribution import RENYI_ORDER, power_shares, type_shares
from harness.protocol import Span
from harness.tasks._encoded import Encoded
from harness.tasks.task import Case


class Parts(NamedTuple):
    """Gold labels: the spans of a sentence's words, or of a word's morphemes."""

    spans: list[Span]
    are_words: bool


Text = Case[str, Parts | None]


class TokenCounts(NamedTuple):
    """What one example adds to the metrics. A count that its tokeniser cannot give is 0, and so is its whole."""

    examples: int
    bytes: int
    words: int
    tokens: int
    lost: int = 0
    decoded_bytes: int = 0
    decoded: int = 0
    round_trips: int = 0
    unknown: int = 0
    placed_bytes: int = 0
    gold_parts: int = 0
    tokens_on_gold: int = 0
    boundary_matched: int = 0
    boundary_gold: int = 0
    boundary_predicted: int = 0
    analysed: int = 0
    ids: int = 0
    power_share: float = 0
    type_share: float = 0
    """These two are explained in `metrics.token_distribution`."""
    vocabulary_size: int = 0


def charged_tokens(sums: Any) -> Any:
    """The tokens in `sums`, and one more for each lost byte, which is the most that keeping it could have cost."""
    return sums.tokens + sums.lost


def _renyi_efficiency(sums: Any) -> Any:
    import numpy as np  # only now, or it would add to every job's memory

    entropy = np.log(sums.power_share / sums.ids) / (1 - RENYI_ORDER)
    return np.where(sums.vocabulary_size, abs(entropy) / np.log(sums.vocabulary_size / sums.examples), np.nan)


METRICS = (
    Metric(
        "bytes_per_token",
        "bytes of UTF-8 for each token; each byte that is lost is charged as one more token",
        lambda sums: sums.bytes / charged_tokens(sums),
        decimals=3,
    ),
    Metric("tokens", "the exact count, without special tokens", lambda sums: sums.tokens, "lower", 0),
    Metric("tokens_per_word", "tokens for each word between spaces", lambda sums: sums.tokens / sums.words, "lower", 3),
    percentage("lost_share", "percentage of the bytes that are unknown or deleted", "lost", "decoded_bytes", "lower"),
    percentage("unknown_share", "percentage of the bytes in unknown tokens", "unknown", "placed_bytes", "lower"),
    percentage("round_trip", "examples that their ids decode to exactly", "round_trips", "decoded"),
    Metric(
        "renyi_efficiency",
        f"the tokens' Rényi entropy of order {RENYI_ORDER}, over the logarithm of the vocabulary's size",
        _renyi_efficiency,
        decimals=3,
    ),
    Metric(
        "vocabulary_used",
        "percentage of the vocabulary that occurs; it grows with the text",
        lambda sums: 100 * sums.type_share * sums.examples / sums.vocabulary_size,
        "neither",
    ),
)
GOLD_METRICS = (
    Metric(
        "tokens_per_gold_part",
        "tokens for each gold word or morpheme",
        lambda sums: sums.tokens_on_gold / sums.gold_parts,
        "lower",
        3,
    ),
    *(
        replace(metric, covers="analysed")
        for metric in f_measures("the cuts between gold words or morphemes", "boundary_")
    ),
)


def count_one(case: Text, output: Encoded | None) -> TokenCounts:
    """The counts that `output` alone gives on `case`. A failure, None, is a token for each byte, and loses them all."""
    size = utf8_length(case.input)
    tokens = size if output is None else len(output.ids)
    counts = TokenCounts(1, size, len(case.input.split()), tokens)
    if (lost := size if output is None else output.lost) is not None:
        round_trips = int(bool(output and output.round_trips))
        counts = counts._replace(lost=lost, decoded_bytes=size, decoded=1, round_trips=round_trips)
    if output and (unknown := output.unknown_bytes(case.input)) is not None:
        counts = counts._replace(unknown=unknown, placed_bytes=size)
    if case.gold is not None:
        counts = counts._replace(gold_parts=len(case.gold.spans), tokens_on_gold=tokens)
        if (spans := output.spans if output else []) is not None:
            (gold, _), (found, inside) = _cuts(case.input, case.gold.spans), _cuts(case.input, spans)
            counts = counts._replace(
                boundary_matched=len(gold & found),
                boundary_gold=len(gold),
                boundary_predicted=len(found) + inside,
                analysed=1,
            )
    return counts


def count_together(cases: Sequence[Text], outputs: Sequence[Encoded | None]) -> list[TokenCounts]:
    """The counts of `outputs` on `cases`, with the shares of the figures that are about the whole text."""
    from harness.metrics.intervals import resamples_documents  # only now, or it would add to every job's memory

    given, ids = list(filter(None, outputs)), [output.ids if output else [] for output in outputs]
    size = max((output.vocabulary_size or 0 for output in given), default=0)
    starts = (case.starts_document or case.file != before.file for before, case in pairwise(cases))
    documents = list(accumulate(starts, initial=0))
    units = documents if resamples_documents(documents) else range(len(cases))
    counts = list(map(count_one, cases, outputs))
    # A figure that only some examples give, such as the failures or those with no unknown token, would mislead.
    blank: dict[str, Any] = {}
    if any(output.lost is None for output in given):
        blank |= {"lost": 0, "decoded_bytes": 0, "decoded": 0}
    if any(output and not each.placed_bytes for output, each in zip(outputs, counts, strict=True)):
        blank |= {"unknown": 0, "placed_bytes": 0}
    if any(output.starts is None for output in given):
        blank |= {"boundary_gold": 0, "analysed": 0}
    return [
        each._replace(ids=len(tokens), power_share=power, type_share=types, vocabulary_size=size, **blank)
        for each, tokens, power, types in zip(counts, ids, power_shares(ids), type_shares(ids, units), strict=True)
    ]


def _cuts(text: str, spans: Sequence[Span]) -> tuple[set[int], int]:
    """Where `spans` cut `text`, not counting its white space, and how many more cuts fall inside a character."""
    before = list(accumulate((not character.isspace() for character in text), initial=0))
    solid = [(before[start], before[end]) for start, end in spans if before[start] < before[end]]
    between = [start for (_, end), (start, _) in pairwise(solid) if start >= end]
    return set(between), max(0, len(solid) - 1 - len(between))
