"""The tokeniser that expands multiword tokens, on tiny corpora whose rule is plain, and on treebanks."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cases, scores

from harness.protocol import Example, Multiword, Span
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import training_examples
from impls.reference.tokens._choices import train_chooser
from impls.reference.tokens.multiwords import Multiwords

TASK = get_task("tokens")
NOUNS = "pain vin lait sel riz thon chou pois miel flan".split()
FRENCH = [
    line
    for noun in NOUNS
    for line in (
        f"il va au=à+le {noun}",
        f"il mange des {noun}s",
        f"le prix des=de+les {noun}s",
    )
]
VERBS = "habl mir compr llev tom us dej llam pag lav".split()
SPANISH = [
    line
    for verb in VERBS
    for line in (
        f"quiere {verb}arlo={verb}ar+lo hoy",
        f"está {verb}ándolo={verb}ando+lo hoy",
        f"un {verb}elo hoy",
    )
]
STEMS = "bayit sefer gan melek derek kelev yeled natan panim rosh".split()
AFFIXED = [
    line
    for stem, other, third in zip(
        STEMS, (each[::-1] for each in STEMS), (each[1:] + "t" for each in STEMS), strict=True
    )
    for line in (f"weha{stem}=we+ha+{stem} x", f"{other}xem={other}+xem x", f"{third} x")
]


def example(line):
    """`au=à+le` is a multiword token, and `_` is a space inside a token."""
    tokens, text = [], ""
    for token, _, words in (each.partition("=") for each in line.split()):
        span = Span(len(text), len(text) + len(token))
        tokens.append(Multiword(span, tuple(words.split("+"))) if words else span)
        text += token.replace("_", " ") + " "
    return Example(text.rstrip(), tokens)


def learned(lines, lang="xx"):
    model = Multiwords(lang)
    model.fit(list(map(example, lines)))
    return model


def assert_gives(model, line):
    assert list(model.split(example(line).input)) == example(line).target


@pytest.fixture(scope="module")
def french():
    return learned(FRENCH)


@pytest.mark.parametrize(
    "line",
    [
        "il va au=à+le lac",
        "Au=À+le lac",
        "AU=À+LE LAC",
        "il mange des figues",
        "le prix des=de+les figues",
        "le bateau va",
    ],
)
def test_a_known_form_is_expanded_by_its_context_and_in_its_case(french, line):
    assert_gives(french, line)


@pytest.mark.parametrize(
    "line", ["quiere cantarlo=cantar+lo hoy", "está Cantándolo=Cantando+lo hoy", "un caramelo hoy"]
)
def test_endings_are_found_on_new_stems(line):
    assert_gives(learned(SPANISH), line)


@pytest.mark.parametrize("line", ["wehaDAVAR=we+ha+DAVAR x", "wehadavarxem=we+ha+davar+xem x"])
def test_a_beginning_and_an_ending_that_never_met_go_together(line):
    assert_gives(learned(AFFIXED), line)


def test_in_english_the_rules_suggest_clitics_that_training_lacked():
    lines = [f"{noun}'s={noun}+'s {noun}s" for noun in NOUNS]
    assert_gives(learned(lines, "en"), "they'll=they+'ll go")
    assert_gives(learned(lines, "xx"), "they'll go")


def test_turkish_capitals_keep_their_dots():
    assert_gives(learned(["iyiydi=iyi+ydi", "ılıktı=ılık+tı"] * 5, "tr"), "İyiydi=İyi+ydi ILIKTI=ILIK+TI")


def test_rare_tokens_with_a_space_are_learned():
    numbers = [f"il a {number}_000 ans" for number in range(10, 30)]
    assert_gives(learned(numbers + ["il a 20 ans et il va à la mer"] * 2500), "il a 57_000 ans")


def test_with_no_multiword_token_to_learn_from_it_gives_spans():
    assert learned(["il va au lac"] * 3).predict(["au lac", ""]) == [[(0, 2), (3, 6)], []]


def test_a_string_is_no_token_to_learn_from():
    with pytest.raises(ValueError, match="must be a span of its sentence, and 'au' is a string"):
        Multiwords("fr").fit([Example("au", [Multiword("au", ("à", "le"))])])


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    model = learned(FRENCH + SPANISH + AFFIXED)
    model.save(path := tmp_path_factory.mktemp("model") / "model.json")
    return model, Multiwords.load(path)


PARTS = [*"aİßΣ .\n\u0301😀\ud800", "au", "des", "weha", "xem", "arlo", "ÁNDOLO", "prix "]


@settings(max_examples=60)
@given(st.lists(st.lists(st.sampled_from(PARTS)).map("".join), max_size=4))
def test_any_text_gets_a_valid_output_whether_alone_or_from_a_saved_model(mixed, texts):
    model, loaded = mixed
    outputs = model.predict(texts)
    assert outputs == loaded.predict(texts) == list(map(model.split, texts))
    for text, output in zip(texts, outputs, strict=True):
        assert "".join(span.of(text) for span in TASK.check(text, output).surface) == "".join(text.split())


def test_the_chooser_finds_the_odds_of_its_data():
    """With little shrinking, the difference of two weights is the log of how much more often one was right."""
    candidates = [["a", "both"], ["b", "both"]]
    chooser = train_chooser([(candidates, 0)] * 30 + [(candidates, 1)] * 10, cost=100)
    assert chooser.score(["a"]) - chooser.score(["b"]) == pytest.approx(math.log(3), abs=0.02)
    assert "both" not in chooser.weights


@pytest.mark.parametrize(
    ("lang", "file", "floor"), [("de", "ud-de-gsd/de_gsd", 99.3), ("he", "ud-he-iahltwiki/he_iahltwiki", 90)]
)
def test_it_reaches_its_floor_on_a_held_out_third_of_a_train_split(corpora, lang, file, floor):
    examples = cases("tokens", (corpora / f"{file}-ud-dev.conllu").read_text("utf-8"))
    train, held_out = examples[len(examples) // 3 :], examples[: len(examples) // 3]
    model = Multiwords(lang)
    model.fit(training_examples(TASK, [(case.input, case.gold) for case in train]))
    assert scores("tokens", held_out, model.predict([case.input for case in held_out]))["conll_f1"] > floor
