"""The compiled matcher finds what Python's `re` finds."""

import re
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT

from harness.protocol import Span
from impls.reference._stand_ins import stand_ins
from impls.reference.tokens._matcher import Matcher
from impls.reference.tokens.rules import Rules, compiled_rules

PIECES = [
    *"aAnNtsSdDwWxIe0159 .,:;!?'’´`\"”)(][-=<>^_*~+#@/&$%|\n\t\x00\x1c",
    *"Mr Ph .D etc No can not gon na n't 'll co- www. http:// .com .org/a w/o b/c 000 ,000 555- 01/02/ th US".split(),
    *"éЯǅſİ\u212a中२²½。「…\u00a0\u00ad\u0301\u200d\u2028\u3000\ud800\U0001d400😀🏽🇰🇪",
]
TEXT = st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.text()


def by_re(pattern, sentences):
    return [[match.span() for match in re.finditer(pattern, stand_ins(each))] for each in sentences]


@given(st.lists(TEXT, max_size=8))
def test_the_compiled_rules_are_the_rules(sentences):
    assert compiled_rules().predict(sentences) == list(map(Rules().split, sentences))


def bigger(part):
    group = part.map("(?:{})".format)
    return st.one_of(
        st.tuples(part, part).map("".join),
        st.tuples(part, part).map(lambda pair: "(?:{}|{})".format(*pair)),
        st.tuples(group, st.sampled_from(["{1,3}", "{2}", "?b", "++", "*+a", "{1,2}+"])).map("".join),
        st.tuples(st.sampled_from(["(?=", "(?!"]), part).map(lambda pair: r"{}{})[\s\S]".format(*pair)),
        part.map("(?i:{})".format),
    )


ATOMS = r"a b A . \w \W \d \s [^a] [a-b1] [^\W\d] … a+ \w*b \S++ \ba a\b .\Z (?<!a)b (?<=\w.)a".split()


@given(
    st.recursive(st.sampled_from(ATOMS), bigger, max_leaves=6),
    st.lists(st.text("aaabbAB1 \n…२é\u2003😀", max_size=12), min_size=8, max_size=8),
)
def test_random_patterns(pattern, sentences):
    assert Matcher(pattern).predict(sentences) == by_re(pattern, sentences)


def test_a_pattern_sees_nothing_beyond_its_sentence():
    pattern = r"(?<![\s\S]{7})a|b(?!\s)|c\Z|\n+"
    assert Matcher(pattern).predict(["1234567b", "ac", "c\n\n"]) == [[(7, 8)], [(0, 1), (1, 2)], [(1, 3)]]


@pytest.mark.parametrize(
    "pattern", [r"(a)\1", "a+?", "(?:ab)+", "^a", "a$", "(?i)a", "(?s:.)", "[а-я]", "a*", "(?:a?)++b"]
)
def test_what_it_cannot_match_is_refused(pattern):
    with pytest.raises(ValueError, match="The matcher does not support"):
        Matcher(pattern)


@pytest.mark.parametrize("text", ["a" * 10**6, "http://a" + "." * 10**6, "Zoë can't. " * 10**4, "a.1" * 10**4], ids=len)
def test_long_texts(text):
    assert Rules().predict(["", text, "So."]) == [[], Rules().split(text), [(0, 2), (2, 3)]]


def test_spans_of_every_start_and_length_are_spans():
    sentences = [" " * start + "a" * length for start in (0, 1, 510, 511, 512, 513) for length in range(1, 30)]
    found = Rules().predict(sentences)
    assert found == [[(each.index("a"), len(each))] for each in sentences]
    assert {(type(span), type(span.start), type(span.end)) for [span] in found} == {(Span, int, int)}


def test_split_does_not_load_numba():
    program = (
        "import sys, impls.reference.tokens.rules as r; print(len(r.Rules().split('So.')), 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split() == ["2", "False"]
