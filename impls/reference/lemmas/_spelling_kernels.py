"""The inner loop that writes out the chosen lemmas."""

import numpy as np

from impls.reference._arrays import Flags, Integers
from impls.reference._compiling import kernel
from impls.reference.lemmas._candidate_kernels import copy, shared
from impls.reference.lemmas._fact_kernels import Text
from impls.reference.lemmas._strings import Strings


@kernel
def spell(text: Text, chosen: Integers, lemmas: Strings, best: Integers, has_capital: Flags) -> tuple[Strings, Flags]:
    """The `best` of `lemmas` for each `chosen` word of `text`, and which of them still lack their capitals.

    One that `has_capital` gets the word's capitals, if the two start alike and the word is written as names are.
    """
    (letters, starts), written, _ = text
    lower, bounds = lemmas
    new_bounds, lacks = np.zeros(len(best) + 1, np.int64), has_capital.copy()
    for n, each in enumerate(best):
        new_bounds[n + 1] = new_bounds[n] + bounds[each + 1] - bounds[each]
    spelled = np.empty(new_bounds[-1], np.int32)
    for n, each in enumerate(best):
        copy(lower, bounds[each], bounds[each + 1], spelled, new_bounds[n])
        start, stop = starts[chosen[n]], starts[chosen[n] + 1] - 1
        if has_capital[n] and written[start] != letters[start] and written[stop - 1] == letters[stop - 1]:
            alike = shared(letters, start, lower, bounds[each], min(stop - start, bounds[each + 1] - 1 - bounds[each]))
            copy(written, start, start + alike, spelled, new_bounds[n])
            lacks[n] = alike == 0
    return Strings(spelled, new_bounds), lacks
