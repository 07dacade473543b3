"""A batch, which the kernels stem, gets what its words get one by one in plain Python, and what Snowball gives."""

import random
import subprocess
import sys

import pytest
import Stemmer
from support import ROOT

from impls.reference.stems import porter, porter2

PIECES = """
    s ies ied sses ss us eed eedly ed edly ing ingly ying y y yy ational tional enci anci izer abli alli entli eli ousli
    ization ation ator alism iveness fulness ousness aliti iviti biliti bli ogist logi ogi fulli lessli li icate ative
    alize iciti ical ful ness al ance ence er ic able ible ant ement ment ent sion tion ion ou ism ate iti ous ive ize e
    l ll at bl iz bb dd ff gg mm nn pp rr tt zz ly ' 's 's' gener commun arsen past univers later emerg organ inter skis
    skies sky idly gently ugly early only singly news howe atlas cosmos bias andes proceed exceed succeed inning outing
    canning herring earring evening
""".split()
BOTH = pytest.mark.parametrize(("stemmer", "stem"), [(porter.Porter(), porter.stem), (porter2.Porter2(), porter2.stem)])


def made_up_words(letters):
    draw = random.Random(0)
    return [
        "".join(draw.choices(letters, k=draw.randint(0, 4)) + draw.choices(PIECES, k=draw.randint(0, 3)))
        for _ in range(20_000)
    ]


@BOTH
def test_a_batch_gets_the_stems_of_its_words(stemmer, stem):
    words = made_up_words("aeiouyyYbtlswx'éİΣ \0\ud800\udc00𝒜")
    assert stemmer.predict(words) == list(map(stem, words))


def test_porter2_in_a_batch_agrees_with_snowball_itself():
    words = made_up_words("aeiouyybcdghklmnrstwxé")
    assert porter2.Porter2().predict(words) == Stemmer.Stemmer("english").stemWords(words)


@BOTH
@pytest.mark.parametrize(
    ("words", "stems"),
    [
        ([], []),
        (["", ""], ["", ""]),
        (["Cats"], ["cat"]),
        (["cats\ndogs", "hopping", "\n"], ["cats\ndog", "hop", "\n"]),
        (["ab" * 500_000 + "ing", "cats"], ["ab" * 500_000, "cat"]),
    ],
    ids=range(5),
)
def test_odd_batches(stemmer, stem, words, stems):
    assert stemmer.predict(words) == list(map(stem, words)) == stems


def test_one_word_is_stemmed_without_importing_numpy_or_numba():
    program = """
import sys
from impls.reference.stems import porter, porter2
print(porter.stem("cats"), *porter.Porter().predict(["cats"]), *porter2.Porter2().predict(["cats"]))
print(sorted({"numba", "numpy"} & sys.modules.keys()))
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["cat cat cat", "[]"]
