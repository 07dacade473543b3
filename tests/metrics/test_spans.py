import io

import pytest
from support import STARTER, cases, row, scores
from udtools import udeval

from harness.errors import BadOutput
from harness.formats.spans import to_spans
from impls.nltk.tokens import Word
from impls.reference.sentences import punctuation, rules
from impls.reference.tokens.patterns import Whitespace
from impls.reference.tokens.rules import Rules


def aligned(text, output):
    return [span.of(text) for span in to_spans(text, output)]


@pytest.mark.parametrize(
    ("text", "output", "expected"),
    [
        ('Ada said "stop" twice.', ["Ada", "said", "``", "stop", "''", "twice", "."], 'Ada|said|"|stop|"|twice|.'),
        ("a (b) & c", ["a", "-LRB-", "b", "-RRB-", "&amp;", "c"], "a|(|b|)|&|c"),
        ("l&#39;eau", ["l'eau"], "l&#39;eau"),
        ("Well, it's fine!", ["well", "it", "s", "fine"], "Well|it|s|fine"),
        ("İzmir limanı.", ["İzmir".lower(), "limanı", "."], "İzmir|limanı|."),
        ("IRMAK, İzmir!", ["ırmak", "izmir"], "IRMAK|İzmir"),
        ("Straße, ﬁn…", ["strasse", ",", "fin", "..."], "Straße|,|ﬁn|…"),
        ("Cafe\u0301s (née Ｂ)", ["cafes", "nee", "b"], "Cafe\u0301s|née|Ｂ"),
        ("well-fed [cat] isn't", "well @-@ fed &#91; cat &#93; is n&apos;t".split(), "well|-|fed|[|cat|]|is|n't"),
        ("undo, it", ["un", "##do", "it"], "un|do|it"),
        ("a ##b", ["a", "##b"], "a|##b"),
        ("We left.\n\nShe  stayed.", ["We left.", "\n\n", "She stayed."], "We left.|She  stayed."),
        ("We left.\n\nShe  stayed.", [(0, 9), (9, 10), (10, 10), (10, 22)], "We left.|She  stayed."),
    ],
)
def test_outputs_become_trimmed_spans_of_the_input(text, output, expected):
    assert aligned(text, output) == expected.split("|")


@pytest.mark.parametrize(
    ("output", "message"),
    [
        (["a", "dog"], "'dog' is not in the rest of the input"),
        (["cat", "a"], "'a' is not in the rest of the input"),
        ([(0, 3), (2, 5)], "starts before"),
        ([(0, 1), (0, 1)], "starts before"),
        ([(0, 6)], "not a span of the input's 5 characters"),
        ([(0.0, 1.0)], "expected all strings or all"),
        (["a", (2, 5)], "expected all strings or all"),
    ],
)
def test_invalid_outputs_are_refused(output, message):
    with pytest.raises(BadOutput, match=message):
        to_spans("a cat", output)


def as_treebank(text):
    """udtools needs a dependency tree, which has no bearing on segmentation: hang every word on the first."""
    lines = []
    for columns in (line.split("\t") for line in text.split("\n")):
        if columns[0].isdigit():
            columns[6:9] = ["0", "root", "_"] if columns[0] == "1" else ["1", "dep", "_"]
        if len(columns) == 1 or "." not in columns[0]:
            lines.append("\t".join(columns))
    return udeval.load_conllu(io.StringIO("\n".join(lines)), "file", {})


def udtools_scores(gold, sentences):
    blocks = ("".join(row(number, form) for number, form in enumerate(forms, 1)) + "\n" for forms in sentences)
    return udeval.evaluate(as_treebank(gold), as_treebank("".join(blocks)))


@pytest.fixture(params=["starter", "ud-ewt"])
def gold(request):
    if request.param == "starter":
        return (STARTER / "english-test.conllu").read_text("utf-8")
    return (request.getfixturevalue("corpora") / "ud-ewt/en_ewt-ud-test.conllu").read_text("utf-8")


@pytest.mark.long
@pytest.mark.parametrize("tokeniser", [Whitespace(), Rules(), Word()])
def test_token_scores_equal_udtools(gold, tokeniser):
    examples = cases("tokens", gold)
    outputs = tokeniser.predict([case.input for case in examples])
    ours = scores("tokens", examples, outputs)
    theirs = udtools_scores(gold, map(aligned, [case.input for case in examples], outputs))
    assert ours["token_f1"] == pytest.approx(100 * theirs["Tokens"].f1)
    assert ours["f1"] == pytest.approx(100 * theirs["Words"].f1)
    assert ours["precision"] == pytest.approx(100 * theirs["Words"].precision)


@pytest.mark.long
@pytest.mark.parametrize("splitter", [punctuation.Punctuation(), rules.Rules()])
def test_sentence_scores_equal_udtools(gold, splitter):
    examples = cases("sentences", gold)
    outputs = splitter.predict([case.input for case in examples])
    sentences = [span.of(case.input).split() for case, spans in zip(examples, outputs, strict=True) for span in spans]
    ours, theirs = scores("sentences", examples, outputs), udtools_scores(gold, sentences)["Sentences"]
    assert (ours["f1"], ours["recall"]) == pytest.approx((100 * theirs.f1, 100 * theirs.recall))
