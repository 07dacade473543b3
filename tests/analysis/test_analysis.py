import json

import pytest
from support import cli, conllu, write

import nlpbench
from harness.protocol import Span
from harness.tasks.mistakes.segments import sentence_mistakes, token_mistakes

pytestmark = pytest.mark.usefixtures("here")


def stems(out, **wrong):
    """Systems that each get the first so many of 40 words wrong."""
    write("gold.tsv", "".join(f"{number}s\t{number}\n" for number in range(40)))
    impls = {name: lambda word, n=n: word if int(word[:-1]) < n else word[:-1] for name, n in wrong.items()}
    nlpbench.run("stems", test="gold.tsv", impls=impls, out=out)


@pytest.mark.long
def test_rows_of_one_run_are_compared_with_the_best():
    stems("out", close=3, best=1, twin=1, far=11)
    frame = nlpbench.compare("out").set_index("b")
    assert set(frame.a) == {"best"}
    assert frame.difference.to_dict() == pytest.approx({"twin": 0, "close": -5, "far": -25})
    # n words differ, all one way, so p is 2 / 2**n. Holm multiplies the three by 3, 2 and 1.
    assert frame.p.to_dict() == {"twin": 1, "close": 2 / 2**2, "far": 2 / 2**10}
    assert frame.p_holm.to_dict() == {"twin": 1, "close": 1, "far": 6 / 2**10}
    assert frame.verdict.to_dict() == {"twin": "tied", "close": "tied", "far": "worse"}
    assert frame.high["far"] < 0
    assert "Tied with best: twin, close." in cli("compare", "out").stdout
    assert "tied with twin and close." in nlpbench.report("out")
    assert nlpbench.compare("out", against="far", metric="wrong").verdict.tolist() == ["better"] * 3


@pytest.mark.long
def test_two_runs_are_compared_row_by_row(here, caplog):
    stems("old", mine=11, steady=2, dropped=0)
    stems("new", mine=1, steady=2)
    frame = nlpbench.compare("old", "new")
    assert frame[["b", "verdict"]].to_numpy().tolist() == [["mine", "better"], ["steady", "tied"]]
    assert frame.speed.notna().all()
    assert "only the first run has figures for dropped" in caplog.text
    assert "+25.00" in cli("compare", "old", "new").stdout


@pytest.mark.long
def test_timings_of_different_hosts_are_not_compared(here, caplog):
    stems("out", a=1, b=2)
    content = json.loads((here / "out/run.json").read_text())
    content["boards"][0]["results"][0]["host"] = "elsewhere"
    write("out/run.json", json.dumps(content))
    assert nlpbench.compare("out").speed.isna().all()
    assert "a was timed on elsewhere" in caplog.text
    assert "different hosts" in nlpbench.report("out")
    assert "Fastest" not in nlpbench.report("out")


@pytest.mark.long
def test_runs_on_different_data_are_not_compared(caplog):
    stems("old", mine=1)
    nlpbench.run("stems", test="gold.tsv", impls={"mine": str.lower}, limit=5, out="new")
    with pytest.raises(nlpbench.InputError, match="nothing to compare"):
        nlpbench.compare("old", "new")
    assert "the data differs" in caplog.text


def spans(marked):
    """The text without its bars, and the spans that the bars and any `cut` characters divide it into."""
    pieces = marked.split("|")
    text, found, start = "".join(pieces), [], 0
    for piece in pieces:
        found.append(Span(start + len(piece) - len(piece.lstrip()), start + len(piece)))
        start += len(piece)
    return text, found


@pytest.mark.parametrize(
    ("gold", "output", "kind"),
    [
        ("Dr.| Li", "Dr|.| Li", "abbreviation"),
        ("U.S.", "U|.|S|.", "abbreviation"),
        ("ca|n't", "can|'|t", "clitic"),
        ("well|-|known", "well-known", "hyphen"),
        ("www.example.org/a-1", "www|.|example.org/a-1", "URL"),
        ("$|4.50", "$4.50", "number"),
        ("left|.", "left.", "punctuation"),
    ],
)
def test_kinds_of_token_mistake(gold, output, kind):
    text, wanted = spans(gold)
    assert [mistake.kind for mistake in token_mistakes(text, wanted, spans(output)[1])] == [kind]


@pytest.mark.parametrize(
    ("gold", "output", "kind"),
    [
        ("Ask Dr. Li.", "Ask Dr.| Li.", "abbreviation (extra boundary)"),
        ("In the U.S.| We left.", "In the U.S. We left.", "abbreviation (missed boundary)"),
        ("Thanks| Ada", "Thanks Ada", "no final punctuation (missed boundary)"),
        ("See www.example.org", "See www.|example.org", "URL (extra boundary)"),
    ],
)
def test_kinds_of_sentence_mistake(gold, output, kind):
    text, wanted = spans(gold)
    assert [mistake.kind for mistake in sentence_mistakes(text, wanted, spans(output)[1])] == [kind]


@pytest.mark.long
def test_diff_shows_gold_and_both_outputs_with_the_difference_marked():
    write("gold.conllu", conllu("I do~ n't", "We ca~ n't", "x~ -~ y"))
    impls = {"a": lambda text: text.replace("-", " - ").split(), "b": lambda text: text.replace("n't", " n't").split()}
    nlpbench.run("tokens", test="gold.conllu", impls=impls, out="out")
    frame = nlpbench.diff("out", "tokens", "a", "b")
    assert frame.groupby("kind")[["count_a", "count_b"]].sum().to_dict("index") == {
        "clitic": {"count_a": 2, "count_b": 0},
        "hyphen": {"count_a": 0, "count_b": 1},
    }
    assert frame.loc[0, ["where", "gold", "a", "b"]].tolist() == [
        "gold.conllu:1",
        "I ⟦do⟧ ⟦n't⟧",
        "I ⟦don't⟧",
        "I do n't",
    ]
    assert "clitic (2)" in cli("diff", "out", "tokens", "a", "b").stdout
    with pytest.raises(nlpbench.InputError, match="Choose from a, b"):
        nlpbench.diff("out", "tokens", "nobody")


@pytest.mark.long
def test_tree_mistakes_are_grouped_by_label_and_by_length():
    write("gold.mrg", "( (S (NP-SBJ (NN rain) (-NONE- *)) (VP (VBD fell)) (. .)))")
    nlpbench.score("parse", "gold.mrg", write("mine", "(S (ADJP (JJ rain)) (VP (VBD fell) (. .)))"), out="out")
    frame = nlpbench.diff("out", "parse", "mine")
    assert frame.kind.tolist() == ["missed NP", "extra ADJP", "wrong tag"]
    assert frame.loc[0, ["band", "gold"]].tolist() == ["1–10 words", "(S ⟦(NP⟧ ⟦rain/NN⟧) (VP fell/VBD) ./.)"]
    assert "1–10 words" in cli("diff", "out", "parse", "mine").stdout
