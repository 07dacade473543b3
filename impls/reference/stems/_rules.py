"""How the stemmers' rule tables are read, and how a batch of words gets to a kernel and back.

Nothing here imports NumPy or Numba, so that stemming one word does not wait for them.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from harness.protocol import characters

Condition = TypeVar("Condition")

SEPARATOR = "\n"


class Rule(NamedTuple, Generic[Condition]):
    """`suffix` becomes `replacement` if `condition` holds for the rest of the word, which ends in one of `after`."""

    suffix: str
    replacement: str
    condition: Condition
    after: str = ""


def read_rules(step: Mapping[Condition, str]) -> list[Rule[Condition]]:
    """The rules of a `step`, longest suffix first. Each is written `suffix>replacement`, after any `[letters]`.

    >>> read_rules({"R2": "ic>  [st]ion>"})[0]
    Rule(suffix='ion', replacement='', condition='R2', after='st')
    """
    rules = [
        Rule(suffix, replacement, condition, after)
        for condition, written in step.items()
        for after, suffix, replacement in re.findall(r"(?:\[(\w+)\])?(\S*)>(\S*)", written)
    ]
    return sorted(rules, key=lambda rule: -len(rule.suffix))


def stem_each(words: Sequence[str], stem: Callable[[str], str], load: Callable[[], Callable[[str], str]]) -> list[str]:
    """Stem several `words` in one call of the kernel that `load` returns. It takes them in lower case, one to a line.

    A lone word goes to `stem`, as do those of a batch in which some word holds a line break.
    """
    if len(words) > 1:
        stems = load()(characters.lower(SEPARATOR.join(words)) + SEPARATOR).split(SEPARATOR)
        if len(stems) == len(words) + 1:
            return stems[:-1]
    return list(map(stem, words))
