"""One long input made of many test inputs, to see how an adapter's time grows with length."""

from collections.abc import Sequence
from itertools import chain, cycle, islice
from typing import Any


def long_input(inputs: Sequence[Any], length: int) -> Any:
    """`length` characters or words of the presented `inputs`, end to end. Inputs that are single words make one word.

    It starts and ends alike at every length, since what a stemmer does, for one, hangs on the ending.

    >>> long_input(["A cat.", "Go."], 14), long_input(["cat", "go"], 8), long_input([("a", "b")], 3)
    ('A cat. at. Go.', 'catgatgo', ('a', 'a', 'b'))
    """
    is_text = isinstance(inputs[0], str)
    gap = " " if is_text and any(" " in each for each in inputs) else ""
    whole = list(chain.from_iterable(chain(gap, each) for each in inputs))[len(gap) :]
    head, tail = islice(cycle(whole), length // 2), list(islice(cycle(reversed(whole)), length - length // 2))
    units = chain(head, reversed(tail))
    return type(inputs[0])("".join(units)) if is_text else tuple(units)
