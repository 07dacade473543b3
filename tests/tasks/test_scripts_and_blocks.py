"""Figures that must hold in any script, and on treebanks without paragraph marks."""

import pandas as pd
import pytest
from support import cases, conllu, figures, row, scores, write

import nlpbench
from harness.runner.plan import plan
from harness.runner.request import Request


def value(frame, metric="f1"):
    [found] = figures(frame, metric).values()
    return found


def test_words_with_vowel_signs_are_stemmed():
    words = [("किताब", "किताब"), ("किताबें", "किताब"), ("लड़का", "लड़का"), ("लड़के", "लड़का")]
    examples = cases(
        "stems", "".join(f"{at}\t{form}\t{lemma}" + "\t_" * 7 + "\n" for at, (form, lemma) in enumerate(words, 1))
    )
    assert len(examples) == 4
    assert scores("stems", examples, [case.input[:2] for case in examples])["f1"] == 100


def test_a_space_parts_thai_sentences_and_none_parts_chinese_ones():
    assert cases("sentences", "วันนี้ฝนตกหนัก\nเราอยู่บ้าน\n")[0].input == "วันนี้ฝนตกหนัก เราอยู่บ้าน"
    assert cases("sentences", "他说“好。”\n我走了。\n")[0].input == "他说“好。”我走了。"


@pytest.mark.parametrize(("token", "first"), [("İyiydi", "iyi"), ("İyiydi", "i\u0307yi"), ("Ilıydi", "ılı")])
def test_a_multiword_token_is_divided_whatever_its_lower_case(token, first):
    assert cases("tokens", row("1-2", token) + row(1, first) + row(2, "ydi"))[0].gold.words == [(0, 3), (3, 6)]


@pytest.mark.parametrize(
    ("name", "text", "given", "expected"),
    [
        ("uk_own-ud-test.conllu", "Коти сплять", None, ("uk", "file name")),
        ("a.conllu", "猫 が 寝る", None, ("ja", "script")),
        ("a.conllu", "Cats sleep", None, ("en", "assumed")),
        ("a.conllu", "Cats sleep", "de", ("de", "given")),
    ],
)
def test_the_language_and_its_source_choose_the_rows(here, name, text, given, expected):
    [benchmark] = plan(Request(tasks=["tokens"], test=write(name, conllu(text)), lang=given))
    assert (benchmark.lang, benchmark.lang_source) == expected
    assert ("ref/rules" in [impl.label for impl in benchmark.impls]) == (expected[0] == "en")


@pytest.mark.parametrize("task", ["sentences", "pipeline"])
def test_a_treebank_without_marks_is_cut_into_blocks(here, task):
    [benchmark] = plan(Request(tasks=[task], test=write("a.conllu", conllu(*["We left~ ."] * 201))))
    assert len(benchmark.test.cases) == 20
    assert "19 of the 200 sentence boundaries (9.5%)" in benchmark.notes[0]


def test_paragraphs_of_one_sentence_are_joined(here):
    path = write("a.conllu", f"# newdoc\n{conllu('We left~ .')}" * 3)
    [benchmark] = plan(Request(tasks=["sentences"], test=path))
    assert [case.input for case in benchmark.test.cases] == ["We left. We left. We left."]
    assert "no boundary to find" in benchmark.notes[0]


@pytest.mark.parametrize(
    ("crossing", "words"),
    [(["a b a b"], 200 * 80 / 160), (["a ba b"], 200 * 78 / 159), (["a ba", "b"], 200 * 78 / 159)],
)
def test_predictions_may_cross_a_block_and_score_as_in_the_whole_text(here, crossing, words):
    gold = write("gold.conllu", conllu(*["a b"] * 40))
    predicted = write("out.conllu", conllu(*["a b"] * 9, *crossing, *["a b"] * 29))
    frame = nlpbench.score("pipeline", gold, predicted)
    assert value(frame) == pytest.approx(words)
    assert value(frame, "sentence_f1") == pytest.approx(200 * 38 / (40 + 38 + len(crossing)))


def test_score_gives_conlls_figure_too(here, caplog):
    gold = write(
        "gold.conllu", row(1, "Il") + row(2, "va") + row("3-4", "au") + row(3, "à") + row(4, "le") + row(5, "lac")
    )
    frame = nlpbench.score("tokens", gold, write("out.conllu", conllu("Il va au lac")), lang="fr")
    assert value(frame) == 100
    assert value(frame, "conll_f1") == pytest.approx(200 * 3 / (5 + 4))
    assert "The language is" not in caplog.text


def test_a_dataframe_is_gold_and_an_assumed_language_is_logged(here, caplog):
    gold = pd.DataFrame({"a": ["Hi, you"], "b": [["Hi", ",", "you"]]})
    columns = {"text": "a", "tokens": "b"}
    assert value(nlpbench.run("tokens", test=gold, impls="ref/whitespace", columns=columns)) == 40
    assert value(nlpbench.score("tokens", gold, write("out.jsonl", '["Hi,", "you"]\n'), columns=columns)) == 40
    assert "The language is en, assumed" in caplog.text
