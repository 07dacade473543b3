"""The inner loop that describes each candidate lemma by a row of numbers, from which the features are made."""

import math
from typing import NamedTuple

import numpy as np

from impls.reference._arrays import NONE, Integers, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.lemmas._candidate_kernels import LISTED, Candidates, shared
from impls.reference.lemmas._memory import ENDING, FRONT, LEMMA, PARADIGM, STEM, TAGGED, WORD
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas._table import Table
from impls.reference.lemmas._table_kernels import FIRST, TOTAL, find, hashed, mix

TAB = ord("\t")
_CONTEXT = 8  # a neighbour is known by this many of its last letters


class Text(NamedTuple):
    """The words of some sentences, with two empty words on each side of a sentence."""

    words: Strings
    """In lower case."""
    written: SmallIntegers
    """Their letters as they were written."""
    tags: Strings
    """The tag of each word, or no strings at all."""


class WordFacts(NamedTuple):
    """What is known of a word and its place. A string is given by its hash."""

    word: int
    end1: int
    start1: int
    length: int
    shape: int
    """Whether it has a capital at its start and at its end, is first in its sentence, and has a digit."""
    uses: int
    """How often it was seen in training."""
    word_class: int
    """Its class in the lexicon, if it is a lemma there."""
    offers: int
    """Where the lexicon has it, and whether as its own lemma."""
    tag: int
    tag_before: int
    before: int
    before2: int
    after: int
    before_end: int
    after_end: int
    capitals: int
    """Which of it and its neighbours start with a capital."""


class LemmaFacts(NamedTuple):
    """What is known of one candidate for a word's lemma."""

    lemma: int
    same: int
    """Whether it is the word itself."""
    change: int
    """The letters that the word loses and those that it gains."""
    added: int
    dropped_start: int
    dropped_length: int
    joint: int
    """The last letter that is kept."""
    lemma_end2: int
    lemma_end4: int
    lemma_length: int
    seen: int
    """Its share of the word's uses in training."""
    by_ending: int
    by_front: int
    by_stem: int
    roughly_by_ending: int
    known: int
    """Whether training had this lemma."""
    paradigm: int
    """The commonest start of an ending among its forms there."""
    usual_case: int
    with_tag: int
    """Whether training had it with this tag, and for this word."""
    listed: int
    """Where the lexicon gives it for this word."""
    lemma_class: int
    in_lexicon: int
    from_listed: int
    """How it differs from the first lemma that the lexicon gives."""


FACTS = WordFacts._fields + LemmaFacts._fields
_WORD_FACTS, _WIDTH = len(WordFacts._fields), len(FACTS)


@kernel
def describe(text: Text, chosen: Integers, candidates: Candidates, memory: Table, lexicon: Table) -> SmallIntegers:
    """A row of `FACTS` for each of the `candidates` of the `chosen` words of `text`."""
    (letters, starts), written, (tag_letters, tag_starts) = text
    first, (lemmas, bounds), keys, votes, front_edits = candidates
    slots, items, _ = memory
    lexicon_slots, classes, _ = lexicon
    has_tags = len(tag_starts) > 1
    facts = np.empty((len(keys), _WIDTH), np.int32)

    def ending(word: int, length: int) -> int:
        return hashed(0, letters, max(starts[word], starts[word + 1] - 1 - length), starts[word + 1] - 1)

    def has_capital(at: int) -> int:
        return int(letters[at] != written[at])

    def with_tag(key: int, word: int) -> int:
        key = mix(key, TAB)
        return hashed(key, tag_letters, tag_starts[word], tag_starts[word + 1] - 1) if has_tags else key

    def lexicon_class(key: int) -> int:
        slot = find(lexicon_slots, key)
        return classes[lexicon_slots[slot, FIRST]] if lexicon_slots[slot, TOTAL] else 0

    for n, word in enumerate(chosen):
        start, stop = starts[word], starts[word + 1] - 1
        listed, offers, has_digit = NONE, 0, 0
        for each in range(first[n + 1] - 1, first[n] - 1, -1):
            if votes[each, LISTED]:
                listed, offers = each, offers | (1 if each == first[n] else 2)
        for at in range(start, stop):
            has_digit |= int(ord("0") <= letters[at] <= ord("9"))
        is_first = int(starts[word - 1] == start - 1)
        of_word = WordFacts(
            word=keys[first[n]],
            end1=ending(word, 1),
            start1=np.int64(letters[start]).item(),
            length=min(stop - start, 10),
            shape=has_capital(start) + 2 * has_capital(stop - 1) + 4 * is_first + 8 * has_digit,
            uses=min(slots[find(slots, mix(keys[first[n]], WORD)), TOTAL], 2),
            word_class=lexicon_class(keys[first[n]]),
            offers=offers,
            tag=with_tag(0, word),
            tag_before=with_tag(0, word - 1),
            before=ending(word - 1, _CONTEXT),
            before2=ending(word - 2, _CONTEXT),
            after=ending(word + 1, _CONTEXT),
            before_end=ending(word - 1, 2),
            after_end=ending(word + 1, 2),
            capitals=has_capital(starts[word - 1]) + 2 * has_capital(start) + 4 * has_capital(stop + 1) + 8 * is_first,
        )
        for each in range(first[n], first[n + 1]):
            begin, end = bounds[each], bounds[each + 1] - 1
            kept = shared(letters, start, lemmas, begin, min(stop - start, end - begin))
            dropped = hashed(0, letters, start + kept, stop)
            added = hashed(0, lemmas, begin + kept, end)
            known = find(slots, mix(keys[each], LEMMA))
            forms, paradigm, tagged, from_listed = slots[known, TOTAL], 0, 0, 0
            if forms:
                slot = find(slots, mix(keys[each], PARADIGM))
                paradigm = 2 + items[slots[slot, FIRST]] if slots[slot, TOTAL] else 1
            if forms and has_tags:
                for key in (keys[each], hashed(mix(keys[first[n]], TAB), lemmas, begin, end)):
                    tagged += slots[find(slots, mix(with_tag(key, word), TAGGED)), TOTAL] > 0
            if listed != NONE:
                other, other_end = bounds[listed], bounds[listed + 1] - 1
                alike = shared(lemmas, other, lemmas, begin, min(other_end - other, end - begin))
                from_listed = hashed(hashed(1, lemmas, other + alike, other_end + 1), lemmas, begin + alike, end)
            lemma_class = lexicon_class(keys[each])
            change = mix(mix(dropped, TAB), added) if front_edits[each] == NONE else front_edits[each]
            usual_case = 1 + items[slots[known, FIRST]] if forms else 0
            of_lemma = LemmaFacts(
                lemma=keys[each],
                same=int(each == first[n]),
                change=change,
                added=added,
                dropped_start=hashed(0, letters, start + kept, min(stop, start + kept + 2)),
                dropped_length=min(stop - start - kept, 8),
                joint=np.int64(letters[start + kept - 1]).item(),
                lemma_end2=hashed(0, lemmas, max(begin, end - 2), end),
                lemma_end4=hashed(0, lemmas, max(begin, end - 4), end),
                lemma_length=min(end - begin, 8),
                seen=_level(votes[each, WORD], 6),
                by_ending=_level(votes[each, ENDING], 10),
                by_front=_level(votes[each, FRONT], 4),
                by_stem=_level(votes[each, STEM], 5),
                roughly_by_ending=_level(votes[each, ENDING], 3),
                known=int(forms > 0),
                paradigm=paradigm,
                usual_case=usual_case,
                with_tag=tagged,
                listed=int(votes[each, LISTED]),
                lemma_class=lemma_class,
                in_lexicon=int(lemma_class > 0),
                from_listed=from_listed,
            )
            for column in range(_WORD_FACTS):
                facts[each, column] = of_word[column]
            for column in range(_WIDTH - _WORD_FACTS):
                facts[each, _WORD_FACTS + column] = of_lemma[column]
    return facts


@kernel
def _level(probability: float, levels: int) -> int:
    """A `probability` as a whole number up to `levels`, with finer steps near 0. Only 0 gives 0."""
    return math.ceil(math.sqrt(probability) * levels)
