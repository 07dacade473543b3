"""What is not specific to a language gives the same answers in any script."""

import random
import re
import unicodedata

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st
from support import strings

from harness import characters
from harness.protocol import Example, Span
from impls.extras.sklearn import TfIdf as SklearnTfIdf
from impls.nltk.retrieval import TfIdf as NltkTfIdf
from impls.reference.clean.density import Density
from impls.reference.clean.markup import Markup
from impls.reference.compounds.frequency import Frequency
from impls.reference.lemmas.floors import MostFrequent
from impls.reference.lemmas.learned import Learned as LearnedLemmas
from impls.reference.normalise.learned import Learned as LearnedForms
from impls.reference.retrieval.bm25 import BM25
from impls.reference.retrieval.tfidf import TfIdf
from impls.reference.sentences.classifiers import Logistic, WordLogistic, WordTree
from impls.reference.sentences.gaps import Gaps
from impls.reference.sentences.punctuation import Capital, Punctuation
from impls.reference.sentences.rules import Rules
from impls.reference.spelling.nearest import Nearest
from impls.reference.stems.floors import Truncate, Unchanged
from impls.reference.stopwords.frequent import Frequent
from impls.reference.stopwords.lists import FixedList
from impls.reference.subwords.bpe import BPE
from impls.reference.subwords.unigram import Unigram
from impls.reference.subwords.wordpiece import WordPiece
from impls.reference.tokens.best_path import BestPath
from impls.reference.tokens.boundaries import Boundaries
from impls.reference.tokens.maxmatch import MaxMatch
from impls.reference.tokens.naive_bayes import NaiveBayes
from impls.reference.tokens.patterns import Regex, Whitespace, WordCharacters

# The letters are in the order of their code points in each script, and spell no English word that a rule knows.
CONSONANTS, VOWELS = "gjkq", "wxz"
SCRIPTS = {"Cyrillic": "бвгдиоя", "Devanagari": "कगतमािु", "Tamil": "கசதமாிு", "Arabic": "بتدر\u064e\u064f\u0650"}


def invented_text(seed):
    """Sixty sentences, as lists of words, and a small vocabulary that they are drawn from."""
    draw = random.Random(seed)
    syllables = [consonant + vowel for consonant in CONSONANTS for vowel in VOWELS]
    vocabulary = ["".join(draw.choices(syllables, k=draw.randint(2, 4))) for _ in range(40)]
    return [draw.choices(vocabulary, k=draw.randint(2, 7)) for _ in range(60)], vocabulary


def spans_of(pattern, text):
    return [Span(*found.span()) for found in re.finditer(pattern, text)]


def mapped(value, table):
    if isinstance(value, str):
        return value.translate(table)
    return [mapped(each, table) for each in value] if isinstance(value, list) else value


def outputs(seed, table):
    """Each implementation's outputs, on an invented text whose letters `table` replaces."""
    sentences, vocabulary = mapped(list(invented_text(seed)), table)
    texts = [f"{words[0]}, ({' '.join(words[1:])}) 12{'.?!'[len(words) % 3]}" for words in sentences]
    paragraphs = [" ".join(texts[start : start + 3]) for start in range(0, 60, 3)]
    pages = [f"<nav>{words[0]}</nav><p>{text}\n{text}</p>" for words, text in zip(sentences, texts, strict=True)]
    slips, lexicon = [word[:-1] + word[1] for word in vocabulary], dict.fromkeys(vocabulary, 1)
    tokens = [Example(text, spans_of(r"[^\s(),.?!]+|\S", text)) for text in texts]
    cuts = [Example(text, spans_of(r"\S[^.?!]*[.?!]", text)) for text in paragraphs]
    stems = [Example(words, [word[:4] for word in words]) for words in sentences]
    groups = [
        ([Markup(), Density()], None, pages),
        ([Punctuation()], None, paragraphs),
        ([Logistic(), WordLogistic(), WordTree(), Gaps()], cuts[:15], paragraphs[15:]),
        ([Whitespace(), WordCharacters(), Regex()], None, texts),
        ([NaiveBayes(), MaxMatch(), BestPath(), Boundaries("xx")], tokens[:50], texts[50:]),
        ([BPE(60), Unigram(60), WordPiece(60)], tokens[:50], texts[50:]),
        ([Frequency("xx", lexicon)], None, ["".join(words[:2]) for words in sentences]),
        ([Truncate(3), Unchanged(), Nearest(lexicon, lang="xx")], None, slips),
        ([MostFrequent(), LearnedLemmas("xx"), LearnedForms("xx"), Frequent(5)], stems[:20], sentences[20:]),
        ([BM25(), TfIdf(), SklearnTfIdf(), NltkTfIdf()], None, vocabulary),
    ]
    found = {}
    for adapters, examples, inputs in groups:
        for adapter in adapters:
            if examples:
                adapter.fit(examples)
            if hasattr(adapter, "index"):
                adapter.index({str(number): text for number, text in enumerate(texts)})
            found[type(adapter)] = adapter.predict(inputs)
    return found


@pytest.mark.parametrize(("seed", "script"), list(enumerate(SCRIPTS)))
def test_mapping_a_text_into_another_script_changes_no_output(seed, script):
    table = str.maketrans(CONSONANTS + VOWELS, SCRIPTS[script])
    in_script = outputs(seed, table)
    for kind, in_latin in outputs(seed, {}).items():
        assert in_script[kind] == mapped(in_latin, table), kind


@pytest.mark.parametrize("splitter", [Capital(), Regex()])
@given(st.text("gkGK .?!\"'(-1"))
def test_capitals_count_in_any_script_that_has_them(splitter, text):
    assert splitter.split(text.translate(str.maketrans("gkGK", "гкГК"))) == splitter.split(text)


TEXT = 'Dr. Okoro left.[2] "Why?" she said. We stayed in the U.S. It rained! '


@pytest.fixture(scope="module", params=[Punctuation, Capital, Rules, Logistic, WordLogistic, Gaps])
def splitter(request):
    splitter = request.param()
    if hasattr(splitter, "fit"):
        splitter.fit([Example(TEXT * count, Rules().split(TEXT * count)) for count in range(1, 9)])
    return splitter


@given(st.dictionaries(st.integers(0, len(TEXT)), st.sampled_from("\u00ad\u200b\u200c\u200e\u2060\ufeff"), max_size=12))
def test_invisible_characters_change_no_sentence(splitter, inserted):
    text = "".join(inserted.get(at, "") + each for at, each in enumerate([*TEXT, ""]))
    shown = ["".join(filter(str.isascii, sentence)).strip() for sentence in strings(splitter, text)]
    assert shown == strings(splitter, TEXT)


@pytest.mark.parametrize("kind", [BM25, TfIdf, SklearnTfIdf, NltkTfIdf])
@pytest.mark.parametrize(
    ("lang", "query", "right", "wrong"),
    [
        ("hi", "माली", "यह माली है", "वह मूली खाता"),
        ("tr", "izmir", "İzmir limanı", "Ankara soğuk"),
        ("tr", "ırak", "IRAK sınırı", "irak"),
        ("de", "STRASSE", "die Straße", "der Weg"),
        ("fr", unicodedata.normalize("NFD", "café"), "un café", "un cafe"),
        ("en", "harbour", "the har\u00adbour", "the har"),
        ("zh", "上海", "我住在上海市", "他在海上工作"),
        ("ja", "猫", "私の猫です", "私の犬です"),
        ("th", "ข้าว", "ฉันกินข้าวเย็น", "ฉันอ่านข่าวเย็น"),
    ],
)
def test_every_ranker_finds_a_word_in_any_script(kind, lang, query, right, wrong):
    ranker = kind(lang=lang)
    ranker.index({"wrong": wrong, "right": right, "other": "nothing"})
    assert ranker.predict([query])[0][0] == "right"


def test_turkish_has_two_kinds_of_i(tmp_path):
    assert Truncate(3, "tr").predict(["İzmir", "IRMAK"]) == ["izm", "ırm"]
    assert Truncate(3).predict(["İzmir", "IRMAK"]) == ["izm", "irm"]
    assert FixedList({"için": 1, "ılık": 1}, "tr").prune(["İçin", "ILIK", "su"]) == ["su"]
    assert Nearest({"istanbul": 1}, lang="tr").predict(["İstanbol"]) == [["İstanbul"]]
    assert strings(Frequency("tr", {"ilk": 9, "bahar": 9}), "İlkbahar") == ["İlk", "bahar"]
    frequent = Frequent(1, lang="tr")
    frequent.learn(["Ilık", "ılık", "su"])
    frequent.save(tmp_path / "model.json")
    assert Frequent.load(tmp_path / "model.json").prune(["ILIK", "su"]) == ["su"]


@given(st.text(st.characters(max_codepoint=0x2030)) | st.text("aé я’1_²\u0301-"))
def test_the_quick_ways_to_words_and_lower_case_agree_with_the_definitions(text):
    spans = [found.span() for found in regex.finditer(characters.WORD, text)]
    assert list(characters.word_spans(text)) == spans
    assert characters.words(text) == [text[start:end] for start, end in spans]
    assert characters.lower_each([text, "I"]) == [characters.lower(text), "i"]
