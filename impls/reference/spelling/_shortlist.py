"""The few words that the error model is to score as corrections, picked by distance, sound and frequency."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from itertools import filterfalse, islice

from impls.reference.spelling.errors import sound_key, sound_keys
from impls.reference.spelling.index import Index

_SIZE = 10
_EDIT, _MARGIN = 4.0, 7.0  # roughly what an edit costs, and how far behind the best a word may be
_SOUNDS_ALIKE = 2  # the edits that a word counts as, if it is found only by its sound

# Often only a common word could make the list. The words above each of these log probabilities have an index of their
# own, which is far quicker to search than that of the whole lexicon.
_FLOORS = (-16.0, -14.0, -12.0, -10.0, -8.0, -6.0)


class Shortlister:
    """Picks from the words that have a log probability in `prior`, which counts by `weight` against the edits.

    If `by_sound`, words that sound alike are candidates however differently they are spelled.
    """

    def __init__(self, prior: Mapping[str, float], weight: float, by_sound: bool) -> None:
        self._prior, self._weight = prior, weight
        words = common = sorted(prior)
        self._indexes = [Index(words)]
        for floor in _FLOORS:
            common = [word for word in common if prior[word] > floor]
            self._indexes.append(Index(common))
        self._by_sound: defaultdict[str, list[str]] = defaultdict(list)  # commonest first
        if by_sound and words:
            words.sort(key=lambda word: _EDIT * _SOUNDS_ALIKE - weight * prior[word])
            for word, key in zip(words, sound_keys(words), strict=True):
                self._by_sound[key].append(word)

    def one_edit_from(self, typed: str, floor: float) -> list[str]:
        """The likeliest words one edit from `typed` whose log probability is above `floor`."""
        near = {word: 1 for word in self._index_above(floor).within(typed, 1) if self._prior[word] > floor}
        return self._best(near) if len(near) > 1 else list(near)

    def like(self, typed: str) -> list[str]:
        """The likeliest words that sound like `typed` or are within two edits, or three if it is long and few are."""
        near = self._indexes[0].within(typed, 1)
        if 1 in near.values():  # a word two edits away must then be common enough to come within the margin
            floor = (2 * _EDIT - _MARGIN - min(self._costs(near))[0]) / self._weight
            near |= self._index_above(floor).within(typed, 2)
        else:
            near = self._indexes[0].within(typed, 2)
            if len(near) < 2 and len(typed) > 6:
                near = self._indexes[0].within(typed, 3)
        alike = filterfalse(near.__contains__, self._by_sound.get(sound_key(typed), ()))
        return self._best(near | dict.fromkeys(islice(alike, _SIZE), _SOUNDS_ALIKE))

    def _index_above(self, floor: float) -> Index:
        """The smallest index that has every word whose log probability is `floor` or more."""
        return self._indexes[bisect_left(_FLOORS, floor)]

    def _costs(self, near: dict[str, int]) -> list[tuple[float, str]]:
        """Roughly how unlikely each word of `near` is, given its number of edits."""
        return [(_EDIT * edits - self._weight * self._prior[word], word) for word, edits in near.items()]

    def _best(self, near: dict[str, int]) -> list[str]:
        best = sorted(self._costs(near))[:_SIZE]
        return [word for cost, word in best if cost < best[0][0] + _MARGIN]
