"""Segmentations made elsewhere, laid over our examples by their characters alone."""

from collections.abc import Iterable, Sequence

from harness.errors import InputError, brief
from harness.protocol import Span


def place_pieces(texts: Sequence[str], pieces: Iterable[tuple[int, str]], name: str) -> list[list[Span]]:
    """The spans that numbered pieces have in each text. Together they must spell the texts, white space aside.

    A piece that runs on into the next text gets a span that ends past its own, so it is counted, and wrong.

    >>> place_pieces(["Hi. Go", "now"], [(1, "Hi."), (2, "Go now")], "out.txt")
    [[Span(start=0, end=3), Span(start=4, end=7)], []]
    """
    places = [
        (index, offset)
        for index, text in enumerate(texts)
        for offset, character in enumerate(text)
        if not character.isspace()
    ]
    whole = "".join("".join(texts).split())
    spans: list[list[Span]] = [[] for _ in texts]
    position, line = 0, 1
    for line, piece in pieces:
        squeezed = "".join(piece.split())
        if not whole.startswith(squeezed, position):
            gold = whole[position : position + len(squeezed)]
            raise InputError.at(name, line, f"found {brief(squeezed)} where the gold text has {brief(gold)}.")
        if squeezed:
            (index, start), (last_index, last) = places[position], places[position + len(squeezed) - 1]
            spans[index].append(Span(start, (last if last_index == index else len(texts[index])) + 1))
            position += len(squeezed)
    if position < len(whole):
        raise InputError.at(name, line, f"the output ends, but the gold text goes on: {brief(whole[position:])}.")
    return spans
