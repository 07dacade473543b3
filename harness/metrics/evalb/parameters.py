"""evalb's parameter files."""

import logging
from dataclasses import dataclass, field

from harness.formats.files import TextFile

log = logging.getLogger("nlpbench")


class Equivalences(set[frozenset[str]]):
    """Pairs that count as the same. As in evalb, this is not transitive."""

    def same(self, one: str, other: str) -> bool:
        """Whether `one` and `other` are equal, or are listed as a pair."""
        return one == other or frozenset((one, other)) in self


@dataclass
class Parameters:
    """The settings of a parameter file. The defaults are evalb's own, under which nothing is deleted."""

    max_errors: int = 10
    cutoff: int = 40
    labelled: bool = True
    deleted: set[str] = field(default_factory=set)
    deleted_for_length: set[str] = field(default_factory=set)
    quote_tags: set[str] = field(default_factory=set)
    labels: Equivalences = field(default_factory=Equivalences)
    words: Equivalences = field(default_factory=Equivalences)


def read_parameters(file: TextFile) -> Parameters:
    """The settings in the parameter `file`. A bad value raises `InputError`, and an unknown keyword is announced."""
    found = Parameters()
    sets = {
        "DELETE_LABEL": found.deleted,
        "DELETE_LABEL_FOR_LENGTH": found.deleted_for_length,
        "QUOTE_LABEL": found.quote_tags,
    }
    pairs = {"EQ_LABEL": found.labels, "EQ_WORD": found.words}
    numbers = {"MAX_ERROR": found.max_errors, "CUTOFF_LEN": found.cutoff, "LABELED": 1, "DEBUG": 0}
    for number, line in file.lines():
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        key, *values = line.split()
        if key in numbers and values and values[0].isdecimal():
            numbers[key] = int(values[0])
        elif key in sets and len(values) <= 1:
            sets[key].add("".join(values))
        elif key in pairs and len(values) == 2:
            pairs[key].add(frozenset(values))
        elif key in (*numbers, *sets, *pairs):
            wanted = "a number" if key in numbers else "one label" if key in sets else "two values"
            raise file.error(number, f"{key} takes {wanted}.")
        else:
            log.warning("%s:%d: the keyword %s is unknown, and is ignored.", file.name, number, key)
    found.max_errors, found.cutoff, found.labelled = (
        numbers["MAX_ERROR"],
        numbers["CUTOFF_LEN"],
        bool(numbers["LABELED"]),
    )
    return found
