"""A reader returns a result or raises our own error. Any other exception fails these tests."""

import pytest
from fuzzing import READERS, SAMPLES, read_every_way
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.errors import InputError
from harness.formats.files import TextFile

pytestmark = pytest.mark.long

PIECES = st.sampled_from(
    [*'\t\n\r ,;"()[]{}<>#=+-_0\\/²İ\u2028\ufeff', "", "1-2", "9" * 5000, "nan", "null", "\\ud800"]
)


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(PIECES) + text[at + draw(st.sampled_from([0, 1, 5, 1000])) :]
    return text.encode(draw(st.sampled_from(["utf-8", "utf-8", "utf-16", "gb18030"])))


@settings(max_examples=600)
@given(damaged() | st.binary(max_size=40))
def test_damaged_files(data):
    read_every_way(data)


def test_the_samples_reach_past_the_readers_first_checks():
    def accepts(read, sample):
        try:
            read(TextFile("file", sample))
        except InputError:
            return False
        return True

    assert sum(any(accepts(read, sample) for sample in SAMPLES) for read in READERS) >= len(READERS) - 5


@pytest.mark.parametrize("opening", ["(", "(S ", "[", '{"a":', "a = [", "<DOC>", "<top>"])
def test_endless_nesting(opening):
    read_every_way(opening.encode() * 20_000)
