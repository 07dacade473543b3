"""Cleaning, Porter2, lemmas, normalising and stop words."""

import random
import string

import pytest
import Stemmer

from harness.protocol import Example, Tagged
from impls.reference.clean.density import Density
from impls.reference.clean.markup import Markup
from impls.reference.lemmas.learned import Learned as LearnedLemmas
from impls.reference.lemmas.rules import Rules as Lemmatiser
from impls.reference.normalise.learned import Learned as LearnedForms
from impls.reference.normalise.rules import Rules as Normaliser
from impls.reference.stems import porter2
from impls.reference.stopwords.frequent import Frequent
from impls.reference.stopwords.lists import ClosedClass, FixedList

STORY = "The river rose overnight, and by morning the lower field, the lane and half of the orchard were under water."


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<p>Fish &amp; chips<script>go()</script></p><style>p{}</style><p>caf&eacute;</p>", "Fish & chips\n\ncafé"),
        ("<div>un<b>broken</b> <i>words</i><!-- no --></div><ul><li>a<li>b", "unbroken words\n\na\n\nb"),
        ("<p>never <b>closed <p>next </i></div> <a href='x", "never closed\n\nnext"),
        ("1 < 2, plainly", "1 < 2, plainly"),
        ("<div>" * 5000 + "deep", "deep"),
    ],
    ids=range(5),
)
def test_markup_is_removed_and_blocks_are_kept_apart(page, text):
    assert Markup().predict([page]) == [text]


def test_the_main_text_is_found_among_links():
    links = "".join(f"<li><a href='/{number}'>Another story that you may like</a></li>" for number in range(9))
    page = f"<div><ul>{links}</ul></div><div><p>{STORY}</p><p>{STORY}</p></div><div><a href='/'>About us</a></div>"
    assert Density().predict([page]) == [f"{STORY}\n\n{STORY}"]


def test_porter2_agrees_with_snowball_itself():
    draw = random.Random(0)
    endings = ["", *"s ies ied ing ingly ed eed ational izer fulness ogi ogist li ative ement ion e ll y 's".split()]
    words = [
        draw.choice(["", "", "gener", "past", "univers", "'"])
        + "".join(draw.choices(string.ascii_lowercase + "aeiouy", k=draw.randint(1, 6)))
        + "".join(draw.choices(endings, k=2))
        for _ in range(20_000)
    ]
    assert list(map(porter2.stem, words)) == Stemmer.Stemmer("english").stemWords(words)


@pytest.fixture(scope="module")
def lemmatiser():
    return Lemmatiser()


def test_lemmas_by_rule(lemmatiser):
    pairs = "poked>poke stopping>stop watches>watch was>be am>be are>be dinners>dinner caring>care went>go geese>goose"
    words, lemmas = zip(*(pair.split(">") for pair in pairs.split()), strict=True)
    assert tuple(map(lemmatiser.lemma, words)) == lemmas


def test_a_tag_settles_a_lemma(lemmatiser):
    words = [Tagged("saw", "NOUN"), Tagged("saw", "VERB"), Tagged("leaves", "NOUN"), Tagged("leaves", "VERB")]
    assert lemmatiser.lemmatise(words) == ["saw", "see", "leaf", "leave"]


def examples(*pairs, times=1):
    return [
        Example(tuple(words.split()), [each.replace("_", " ") for each in forms.split()]) for words, forms in pairs
    ] * times


def test_the_learned_lemmatiser_uses_context_and_survives_saving(tmp_path):
    model = LearnedLemmas()
    model.fit(examples(("we saw Paris", "we see Paris"), ("the saw broke", "the saw break"), times=6))
    model.save(tmp_path / "model.json")
    for each in (model, LearnedLemmas.load(tmp_path / "model.json")):
        assert each.predict([["we", "saw", "Paris"], ["the", "saw"]]) == [["we", "see", "Paris"], ["the", "saw"]]


def test_the_learned_lemmatiser_carries_endings_over_in_another_language():
    model = LearnedLemmas("xx")
    stems = "bal dor fim gul hak jen kol lum mer nop".split()
    model.fit(examples(*((f"{stem}ak {stem[::-1]}e", f"{stem} {stem[::-1]}e") for stem in stems)))
    assert model.lemmatise(["zivak", "vize"]) == ["ziv", "vize"]


@pytest.mark.parametrize(
    ("steps", "text", "expected"),
    [
        ("stretched+informal+case", "Ur so coool !", "you are so cool !"),
        ("abbreviations", "imho", "in my humble opinion"),
        ("acronyms", "U.S.A. U.S.A USA U.S. U.S US u.s.a. us", "USA USA USA USA USA USA USA us"),
        ("acronyms", "U.K. UK N.A.T.O. С.Ш.А. e.g.", "United Kingdom United Kingdom NATO США e.g."),
        ("fillers+fragments", "I do uh main- mainly , umm , bus- work", "I do mainly , , work"),
        ("fillers", "uh-huh uhhuh Mhm , to err in the ER", "uh-huh uh-huh Mm-hmm , to err in the ER"),
        ("fragments", "main - mainly pre- and post-war - so", "mainly pre- and post-war - so"),
        ("case", "İZMİR", "izmir"),
        ("careful-case", "The US wants us to STOP IT", "the US wants us to stop it"),
        ("case+clitics", "You'll , we ca n't , Li's", "you will , we can not , li's"),
        ("american", "normalise colour exercise", "normalize color exercise"),
        ("british", "normalize size", "normalise size"),
        ("urls+emails+numbers+punctuation+symbols", "see www.a.org , a@b.co 3.50 $ #tag !", "see tag"),
    ],
)
def test_normalising_steps(steps, text, expected):
    assert " ".join(filter(None, Normaliser(steps).normalise(text.split()))) == expected


def test_a_lexicon_of_the_users_own_comes_first():
    normaliser = Normaliser("informal", lexicon={"u": "university", "united states": "usa"})
    assert normaliser.normalise("u r United States".split()) == ["university", "are", "usa", ""]


def test_an_unknown_step_is_named():
    with pytest.raises(ValueError, match="no step 'cas'"):
        Normaliser("cas")


def test_the_learned_normaliser_uses_context_and_survives_saving(tmp_path):
    model = LearnedForms("xx")
    model.fit(examples(("go 2 bed", "go to bed"), ("i have 2 cats", "i have 2 cats"), ("u ok", "you ok"), times=31))
    model.save(tmp_path / "model.json")
    for each in (model, LearnedForms.load(tmp_path / "model.json")):
        assert each.predict([["u", "go", "2", "bed"], ["have", "2", "cats"]]) == [
            ["you", "go", "to", "bed"],
            ["have", "2", "cats"],
        ]


def test_stop_lists():
    words = "You cannot find the way , and it’s very late".split()
    assert FixedList().prune(words) == ["cannot", "find", "way", ",", "late"]
    assert "very" in ClosedClass().prune(words)
    assert FixedList({"way": 1, "YOU": 1}).prune(words[:5]) == ["cannot", "find", "the"]


@pytest.mark.parametrize(("options", "stops"), [({"count": 2}, {"a", "b"}), ({"percent": 25}, {"a"})])
def test_the_most_frequent_words_are_stopped(options, stops):
    model = Frequent(**options)
    model.learn("A a a b b , , , , c d".split())
    assert model.words == stops
