"""The boundary classifier's kernels, against a plain version that looks at one gap at a time."""

import math
import re
from functools import cache, reduce
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.protocol import Example, Span
from impls.reference.tokens._cutting_kernels import cut, find_gaps
from impls.reference.tokens._gap_features import Dictionary, Text, _views
from impls.reference.tokens.boundaries import Boundaries

MARGIN = "\n" * 5
LETTERS = st.sampled_from("aaabbB1. \n\x00中三İ\u0301\ud800😀")
TEXT = (st.lists(LETTERS, max_size=25).map("".join) | st.text(max_size=10)).map(lambda text: MARGIN + text + MARGIN)
WORDS = st.dictionaries(st.text("ab", max_size=7) | st.lists(LETTERS, max_size=2).map("".join), st.integers(1, 500))


def hashed(symbols):
    return sum(symbol * 0x100000001B3**place for place, symbol in enumerate(symbols)) % 2**64


def key(*values):
    return reduce(lambda total, value: (total * 0x9E3779B97F4A7C15 + value) % 2**64, values, 0)


def around(values, gap):
    """The start of the run of equal values before the gap, and the end of the run after it."""
    start, end = gap - 1, gap + 1
    while start > 0 and values[start - 1] == values[gap - 1]:
        start -= 1
    while end < len(values) - 1 and values[end] == values[gap]:
        end += 1
    return start, end


def text_features(text, gap):
    letters, kinds, broad = zip(*map(_views, text), strict=True)
    for size in (1, 2, 3):
        yield from (hashed(letters[start : start + size]) for start in range(gap - 3, gap + 4 - size))
    yield hashed(letters[gap - 2 : gap + 2])
    for back, on in [(1, 1), (2, 1), (1, 2), (2, 2), (3, 3), (4, 1), (1, 4), (5, 5)]:
        yield hashed(kinds[gap - back : gap + on])
    before, after = letters[gap - 1], letters[gap]
    yield from (key(before, kinds[gap]), key(kinds[gap - 1], after))
    yield key(letters[gap - 2] == before, before == after, after == letters[gap + 1])
    start, end = around([each.isspace() for each in text], gap)
    head, tail, is_last = hashed(letters[start:gap]), hashed(letters[gap:end]), text[end] == "\n"
    yield from (key(head, after, is_last), key(before, tail, is_last), key(head, tail))
    yield key(hashed(kinds[start:gap]), hashed(kinds[gap:end]), is_last)
    run_start, run_end = around(broad, gap)
    left, right = hashed(letters[run_start:gap]), hashed(letters[gap:run_end])
    yield from (key(left, after), key(before, right), key(left, right))
    yield key(hashed(letters[around(broad, run_start)[0] : gap]), kinds[gap])
    yield key(hashed(letters[start : min(start + 4, end)]), broad[gap - 1], broad[gap])


def best_cut(text, scores):
    unknown = min(scores.values(), default=0) - math.log(2)

    @cache
    def best(start):
        """The score of the best cut from `start`, and where its first word ends."""
        ends = [end for end in range(start + 1, len(text) + 1) if text[start:end] in scores or end == start + 1]
        return max(((scores.get(text[start:end], unknown) + best(end)[0], end) for end in ends), default=(0, None))

    starts = [0]
    while starts[-1] < len(text):
        starts.append(best(starts[-1])[1])
    return [position in starts for position in range(len(text))]


def dictionary_features(text, gap, scores, is_cut):
    letters, kinds, _ = zip(*map(_views, text), strict=True)
    here, before, after = is_cut[gap], letters[gap - 1], letters[gap]
    yield from (key(here), key(here, kinds[gap - 1], kinds[gap]), key(here, before), key(here, after))
    start, end = around(list(accumulate(is_cut)), gap)
    path = key(here, min(gap - start, 4), min(end - gap, 4))
    yield from (path, key(path, before), key(path, after))
    yield from (key(here, hashed(letters[start:gap])), key(here, hashed(letters[gap:end])))
    found = [(at, at + len(word)) for word in scores for at in range(len(text)) if word and text.startswith(word, at)]
    starting = max((min(end - start, 5) for start, end in found if start == gap), default=0)
    ending = max((min(end - start, 5) for start, end in found if end == gap), default=0)
    spanning = max((min(end - start, 5) for start, end in found if start < gap < end), default=0)
    yield from (key(ending, starting, spanning), key(path, spanning), key(ending, after), key(starting, before))

    def rarity(start, end):
        word = text[gap + start : gap + end]
        return int(-scores[word] // 2) + 1 if word in scores else 0

    yield from (key(rarity(-1, 1), here), key(path, rarity(-1, 0)), key(path, rarity(0, 1)))
    yield from (key(rarity(-1, 1), rarity(-2, 0)), key(rarity(-1, 1), rarity(0, 2)))
    yield key(path, rarity(-1, 0), rarity(0, 1))


def plain_gaps(text, spaces_too):
    return [match.end() for match in re.finditer(r"\S(?=\s?\S)" if spaces_too else r"\S(?=\S)", text)]


def by_kernel(templates, gaps):
    return np.vstack([each(np.array(gaps, np.int64)) for each in templates]).T.tolist()


@pytest.mark.long
@given(TEXT)
def test_the_features_of_the_text(text):
    gaps = plain_gaps(text, spaces_too=True)
    assert by_kernel(Text(text).templates(), gaps) == [list(text_features(text, gap)) for gap in gaps]


@given(TEXT | st.text("ab", max_size=20).map(lambda text: MARGIN + text + MARGIN), WORDS)
def test_the_features_from_a_dictionary(text, words):
    scores = dict(zip(words, np.log([count / sum(words.values()) for count in words.values()]).tolist(), strict=True))
    gaps, is_cut = plain_gaps(text, spaces_too=True), best_cut(text, scores)
    expected = [list(dictionary_features(text, gap, scores, is_cut)) for gap in gaps]
    assert by_kernel(Text(text).dictionary_templates(Dictionary(words)), gaps) == expected


@pytest.mark.parametrize(("length", "words"), [(16, 1), (17, 17)])
def test_a_dictionary_has_no_word_of_over_16_characters(length, words):
    is_cut, _ = Dictionary({"a" * length: 1}).consult("a" * length)
    assert is_cut.sum() == words


@given(TEXT, st.booleans(), st.randoms())
def test_gaps_and_the_tokens_that_decisions_make(text, spaces_too, random):
    is_space = Text(text).is_space
    gaps = find_gaps(is_space, spaces_too)
    assert gaps.tolist() == plain_gaps(text, spaces_too)
    decisions = {gap: random.random() < 0.5 for gap in gaps.tolist()}
    expected = []
    for match in re.finditer(r"\S", text):
        if expected and not decisions.get(expected[-1][1], True):
            expected[-1][1] = match.end()
        else:
            expected.append(list(match.span()))
    assert cut(is_space, gaps, np.array(list(decisions.values()), bool)).tolist() == expected


@pytest.mark.long
def test_a_million_characters_and_none():
    model = Boundaries("zh")
    model.fit(
        [Example("我们去学校" * 3, [Span(at + a, at + b) for at in (0, 5, 10) for a, b in [(0, 2), (2, 3), (3, 5)]])]
        * 20
    )
    text = "我们去学校" * 200_000
    empty, spans, blank = model.predict(["", text, " "])
    assert [span.of(text) for span in spans] == ["我们", "去", "学校"] * 200_000
    assert empty == blank == model.predict([]) == []
