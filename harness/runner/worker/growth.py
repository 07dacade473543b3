"""One long input made of many test inputs, to see how an adapter's time grows with length."""

from collections.abc import Sequence
from itertools import chain, cycle, islice
from typing import Any


def long_input(inputs: Sequence[Any], length: int) -> Any:
    """`length` characters or words of the presented `inputs`, end to end. Inputs that are single words make one word.

    >>> long_input(["A cat.", "Go."], 13), long_input(["cat", "go"], 7), long_input([("a", "b")], 3)
    ('A cat. Go. A ', 'catgoca', ('a', 'b', 'a'))
    """
    is_text = isinstance(inputs[0], str)
    gap = " " if is_text and any(" " in each for each in inputs) else ""
    units = islice(cycle(chain.from_iterable(chain(each, gap) for each in inputs)), length)
    return type(inputs[0])("".join(units)) if is_text else tuple(units)
