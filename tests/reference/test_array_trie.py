from hypothesis import given
from hypothesis import strategies as st

from impls.reference._lattice import LONGEST, PieceFinder
from impls.reference.spelling.distance import damerau
from impls.reference.spelling.index import Index

WORDS = st.text(st.sampled_from("ab\0\ud800\U0010ffff"), max_size=4)


@given(st.lists(WORDS, unique=True), st.lists(WORDS, max_size=4).map("".join))
def test_the_lattice_has_what_a_scan_finds(pieces, text):
    lattice = PieceFinder(pieces).lattice(text)
    found = {(start, piece) for start, row in enumerate(lattice.tolist()) for piece in row if piece >= 0}
    assert found == {
        (start, number)
        for start in range(len(text))
        for number, piece in enumerate(pieces)
        if piece and text.startswith(piece, start)
    }


def test_a_piece_over_the_limit_is_not_found():
    lattice = PieceFinder(["a" * (LONGEST + 1), "a" * LONGEST]).lattice("a" * (LONGEST + 1))
    assert lattice[0].tolist() == [-1] * (LONGEST - 1) + [1]


@given(st.lists(WORDS), WORDS, st.integers(0, 3))
def test_the_index_lists_words_in_alphabetical_order_since_ties_go_by_it(words, word, limit):
    near = [(each, far) for each in sorted(set(words) - {""}) if (far := damerau(word, each)) <= limit]
    assert list(Index(words).within(word, limit).items()) == near
