"""Multiword tokens in the task `tokens` and in pipelines. UD's own scorer and validator are the oracles."""

import io
import json
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cases, cli, figures, scores, write
from udtools import Validator, udeval

import nlpbench
from harness.errors import BadOutput
from harness.protocol import Multiword, Span
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import training_examples
from harness.tasks.mistakes.marking import spell

TASK = get_task("tokens")
OWN = """
    from nlpbench import Multiword

    WORDS = {"au": ("à", "le"), "don't": ("do", "n't"), "y a": ("y", "a")}

    def tokens(text):
        found = text.replace("y a", "y+a").replace(".", " .").split()
        found = [token.replace("+", " ") for token in found]
        return [Multiword(token, WORDS[token]) if token in WORDS else token for token in found]

    def lemmas(words):
        return [word.upper() for word in words]
"""


def output(sentence):
    """`au=à+le` is a multiword token."""
    pairs = (token.partition("=") for token in sentence.split())
    return [Multiword(token, tuple(words.split("+"))) if words else token for token, _, words in pairs]


def treebank(*sentences, text=None):
    lines = []
    for tokens in sentences:
        lines += [f"# text = {text}"] * bool(text)
        number = 1
        for token in tokens:
            words = token.words if isinstance(token, Multiword) else [token]
            if len(words) > 1:
                lines.append("\t".join([f"{number}-{number + len(words) - 1}", token.token, *"_" * 8]))
            for word in words:
                lines.append(f"{number}\t{word}\t{word.upper()}\t_\t_\t_\t{int(number > 1)}\tdep\t_\t_")
                number += 1
        lines.append("")
    return "\n".join(lines) + "\n"


def official(gold, predicted):
    found = udeval.evaluate(*(udeval.load_conllu(io.StringIO(each), "", {}) for each in (gold, predicted)))
    return {"conll_f1": 100 * found["Words"].f1, "token_f1": 100 * found["Tokens"].f1}


def chosen(found):
    return {name: found[name] for name in ("conll_f1", "token_f1")}


@pytest.mark.parametrize(
    ("predicted", "f1", "conll_f1"),
    [
        ("Va au=à+le lac", 100, 100),
        ("Va au=À+Le lac", 100, 100),
        ("Va au lac", 100, 200 * 2 / (4 + 3)),
        ("Va au=à+la lac", 100, 200 * 3 / (4 + 4)),
        ("Va=v+a au=à+le lac", 200 * 2 / (3 + 4), 200 * 3 / (4 + 5)),
        ("au=à+le", 200 * 1 / (3 + 1), 200 * 2 / (4 + 2)),
    ],
)
def test_worked_examples(predicted, f1, conll_f1):
    found = scores("tokens", cases("tokens", treebank(output("Va au=à+le lac"))), [output(predicted)])
    assert (found["f1"], found["conll_f1"]) == pytest.approx((f1, conll_f1))


@st.composite
def analysis(draw, text):
    cuts = [0, *sorted(draw(st.sets(st.integers(1, len(text) - 1)))), len(text)]
    tokens = []
    for token in filter(None, (text[start:end].strip() for start, end in pairwise(cuts))):
        spelt = [(token[:at], token[at:]) for at in range(1, len(token)) if " " not in token]
        words = st.lists(st.sampled_from(["a", "b", "B", "ab"]), min_size=2, max_size=3).map(tuple)
        words = draw(st.none() | words | st.sampled_from([None, *spelt]))
        tokens.append(Multiword(token, words) if words else token)
    return tokens


@settings(max_examples=300)
@given(st.from_regex(r"[abA]{2,4}( [ab]{1,3}){0,2}", fullmatch=True), st.data())
def test_any_two_analyses_score_as_by_udtools(text, data):
    gold, predicted = data.draw(analysis(text)), data.draw(analysis(text))
    found = scores("tokens", cases("tokens", treebank(gold, text=text)), [predicted])
    assert chosen(found) == pytest.approx(official(treebank(gold), treebank(predicted)))


@pytest.mark.parametrize(
    "file",
    [
        "ud-fr-sequoia/fr_sequoia-ud-dev",
        "ud-de-gsd/de_gsd-ud-dev",
        "ud-he-iahltwiki/he_iahltwiki-ud-dev",
        "ud-tr-imst/tr_imst-ud-dev",
        "ud-vi-vtb/vi_vtb-ud-dev",
    ],
)
def test_treebanks_score_as_by_udtools(corpora, file):
    gold = (corpora / f"{file}.conllu").read_text("utf-8")
    guesses = {"des": ("de", "les"), "du": ("de", "la"), "im": ("in", "dem"), "של": ("ש", "ל"), "vardı": ("var", "dı")}
    examples = cases("tokens", gold)
    outputs = [[Multiword(t, guesses[t]) if t in guesses else t for t in case.input.split()] for case in examples]
    assert chosen(scores("tokens", examples, outputs)) == pytest.approx(official(gold, treebank(*outputs)))


def test_a_learner_gets_the_spans_of_the_words_and_the_ideal_output():
    [case] = cases("tokens", treebank(output("au=à+le don't=do+n't Its=it+s x")))
    [example] = training_examples(TASK, [(case.input, case.gold)])
    assert example.target == [(0, 2), (3, 5), (5, 8), (9, 11), (11, 12), (13, 14)]
    assert example.target.tokens == [
        Multiword(Span(0, 2), ("à", "le")),
        Multiword(Span(3, 8), ("do", "n't")),
        Multiword(Span(9, 12), ("it", "s")),
        Span(13, 14),
    ]
    assert set(scores("tokens", [case], [example.target.tokens]).values()) == {100}


@pytest.mark.parametrize(
    ("predicted", "message"),
    [
        ([Multiword("au", "àle")], "needs a tuple of words"),
        ([Multiword("au", ("à", " "))], "none of them blank"),
        ([Multiword("au", ("à", 1))], "needs a tuple of words"),
        ([Multiword("au", ("à",))], "two words or more"),
        ([Multiword("du", ("de", "le"))], "'du' is not in the rest of the input"),
        ([Multiword((2, 3), ("à", "le")), (3, 6)], "covers no characters"),
        ([Multiword("au", ("à", "le")), (3, 6)], "all strings or all"),
    ],
)
def test_a_bad_multiword_is_refused(predicted, message):
    with pytest.raises(BadOutput, match=message):
        TASK.check("au lac", predicted)


@pytest.mark.parametrize("tokens", [["va", " ", "au"], [(0, 2), (2, 3), (2, 5)]])
def test_tokens_of_white_space_do_not_shift_the_words(tokens):
    found = TASK.check("va au", [*tokens[:2], Multiword(tokens[2], ["à", "le"])])
    assert TASK.pieces("va au", found) == [("va", 0, 2), ("à", 3, 5), ("le", 3, 5)]


def test_a_wrong_expansion_is_a_mistake_and_is_shown():
    [case] = cases("tokens", treebank(output("au=à+le des du=de+le")))
    found = TASK.check(case.input, output("au=À+le des=de+les du"))
    assert TASK.mistakes(case, found) == [("multiword token", 3, 6), ("multiword token", 7, 9)]
    assert spell(TASK.atoms(case, found)) == "au→à+le des→de+les du"


def test_own_code_and_its_predictions_get_credit(here):
    write("own.py", OWN)
    gold = write("gold.conllu", treebank(output("Va au=à+le lac"), output("I don't=do+n't")))
    frame = nlpbench.run("tokens", test=gold, impls=["own.py:tokens", "ref/whitespace"], lang="fr", out="out")
    assert figures(frame, "conll_f1") == {"own.py:tokens": 100, "ref/whitespace": 200 * 3 / (7 + 5)}
    assert "au→à+le" in nlpbench.report("out", "html")
    one_sentence = write("out.conllu", treebank(output("Va au=à+la lac I don't=do+n't")))
    scored = nlpbench.score("tokens", gold, one_sentence, lang="fr")
    assert figures(scored, "conll_f1") == {"out.conllu": pytest.approx(200 * 6 / 14)}


@pytest.fixture
def pipeline(here):
    write("own.py", OWN)
    return write("own.toml", "".join(f'[[stage]]\ntask = "{t}"\nimpl = "own.py:{t}"\n' for t in ("tokens", "lemmas")))


def test_a_pipeline_gets_credit_for_words_and_their_lemmas(pipeline):
    gold = write("gold.conllu", treebank(output("Va au=à+le lac don't=do+n't .")))
    frame = nlpbench.run("pipeline", test=gold, impls="own.toml", lang="fr").set_index("metric")
    assert list(frame.value[["f1", "lemma_f1", "token_f1"]]) == [100, 100, 100]


def test_a_pipeline_places_each_word(pipeline):
    [record] = cli("apply", pipeline, "--format", "jsonl", input="au don't").stdout.splitlines()
    pieces = [tuple(each.values()) for each in json.loads(record)["pieces"]]
    assert pieces == [("À", 0, 2), ("LE", 0, 2), ("DO", 3, 5), ("N'T", 5, 8)]


def test_a_pipeline_writes_valid_multiword_tokens(pipeline):
    written = write("out.conllu", cli("apply", pipeline, "--format", "conllu", input="au y a don't.").stdout)
    rows = [line.split("\t") for line in written.read_text("utf-8").splitlines() if "\t" in line]
    assert [(*row[:3], row[9]) for row in rows] == [
        ("1-2", "au", "_", "_"),
        ("1", "à", "À", "_"),
        ("2", "le", "LE", "_"),
        ("3", "y a", "Y A", "_"),
        ("4-5", "don't", "_", "SpaceAfter=No"),
        ("4", "do", "DO", "_"),
        ("5", "n't", "N'T", "_"),
        ("6", ".", ".", "_"),
    ]
    assert Validator(lang="ud", level=2, output=io.StringIO()).validate_files([str(written)]).passed()


@pytest.mark.long
def test_udpipes_tokeniser_expands_tokens():
    udpipe = pytest.importorskip("impls.extras.udpipe")
    gold = cases("tokens", treebank(output("Parle du=de+le lac au=à+le chat")) * 20)
    tokeniser = udpipe.Tokenizer(epochs=1, dimension=16)
    tokeniser.fit(training_examples(TASK, [(case.input, case.gold) for case in gold]))
    assert tokeniser.predict(["au lac du chat"]) == [output("au=à+le lac du=de+le chat")]
