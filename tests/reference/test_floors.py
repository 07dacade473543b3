"""Marks that our implementations must reach. They are on dev data, so that no change is chosen by its test score."""

import pytest
from support import figures

import nlpbench

pytestmark = pytest.mark.usefixtures("corpora")


def test_the_rule_tokeniser():
    assert figures(nlpbench.run("tokens", dataset="ud-ewt", split="dev", impls="ref/rules"), "f1")["ref/rules"] >= 98


@pytest.mark.parametrize("impl", ["ref/frequency", "ref/letters:learns=true"])
def test_compounds_are_split_significantly_better_than_by_sentencepiece(tmp_path, impl):
    nlpbench.run("compounds", dataset="sigmorphon", split="dev", impls=[impl, "sentencepiece/*"], out=tmp_path)
    [row] = nlpbench.compare(tmp_path).itertuples()
    assert (row.a, row.b, row.verdict) == (impl, "sentencepiece/unigram", "worse")


@pytest.mark.parametrize(
    ("impl", "floor"),
    [
        pytest.param("ref/cky:h=1,v=3,tags=true,smooth=both", 77, marks=pytest.mark.slow),
        ("ref/latent:cycles=3,grammars=1", 82),
    ],
)
def test_the_smoothed_and_the_latent_grammar_reach_their_marks(impl, floor):
    """Latent training rounds differently from one processor to another, so it has a floor here and no baseline."""
    frame = nlpbench.run(dataset="ptb-sample", split="dev", impls=[impl])
    assert figures(frame, "f1_40")[impl] >= floor
    assert set(figures(frame, "coverage").values()) == {100}
