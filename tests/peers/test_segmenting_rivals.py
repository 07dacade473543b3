import json
from importlib import import_module

import pytest
from support import cases, figures, row, scores, statuses

import nlpbench
from harness.adapters.registry import entries
from harness.adapters.setup import Setup, teach
from harness.formats.spans import to_spans
from harness.protocol import Example, Tagged, Unavailable
from harness.tasks import get_task


def built(task, spec, lang="en", train=None):
    [entry] = [entry for entry in entries(task) if entry.name == spec.partition(":")[0]]
    if missing := entry.missing():
        pytest.skip(missing)
    adapter = Setup(impl=spec, lang=lang).build(get_task(task))
    if train:
        teach(get_task(task), adapter, train, spec)
    return adapter


def pieces(adapter, text):
    return [span.of(text) for span in to_spans(text, adapter.predict([text])[0])]


SPLITTERS = ["blingfire/sentences", "nupunkt/pretrained", "sentencex/rules", "icu/sentences", "somajo/sentences"]
TOKENISERS = ["blingfire/words", "icu/words", "sacremoses/tokenizer", "somajo/tokenizer"]


@pytest.mark.parametrize("spec", [*SPLITTERS, "pysbd/rules"])
def test_sentences_are_placed_after_abbreviations_and_characters_of_several_bytes(spec):
    splitter = built("sentences", spec)
    expected = ["Zoë sent 😀 to Mr. Okoro.", "Was it late?", "It was."]
    assert pieces(splitter, "  ".join(expected)) == expected
    assert pieces(splitter, "") == pieces(splitter, " ") == []


@pytest.mark.parametrize("spec", TOKENISERS)
def test_tokens_are_those_of_the_input(spec):
    tokeniser = built("tokens", spec)
    expected = ["Zoë", "😀", "said", '"', "salt", "&", "pepper", '"', "."]
    assert pieces(tokeniser, 'Zoë 😀  said "salt & pepper".') == expected
    assert pieces(tokeniser, "") == pieces(tokeniser, " ") == []


def test_moses_keeps_addresses_whole_and_cuts_at_hyphens_where_the_treebank_does():
    text = "e-mail http://example.org/a-b"
    assert pieces(built("tokens", "sacremoses/tokenizer"), text) == ["e", "-", "mail", "http://example.org/a-b"]
    assert pieces(built("tokens", "sacremoses/tokenizer", "fr"), "l'après-midi") == ["l'", "après-midi"]


@pytest.mark.parametrize("spec", ["rjieba/cut", "icu/words"])
def test_chinese_is_cut_by_a_dictionary(spec):
    assert pieces(built("tokens", spec, "zh"), "我们喜欢音乐。") == ["我们", "喜欢", "音乐", "。"]


def test_somajo_says_which_language_it_lacks():
    with pytest.raises(Unavailable, match="no rules for the language 'fi'"):
        built("tokens", "somajo/tokenizer", "fi")


@pytest.mark.parametrize("spec", ["resiliparse/extract", "trafilatura/extract", "trafilatura/extract:favor=precision"])
def test_the_main_text_has_no_menu_picture_or_comment(spec):
    body = " ".join(f"The river rose by {number} metres, and the town waited." for number in range(9))
    page = (
        '<html><body><nav><a href="/">Home</a></nav><article><img src="a.png" alt="A bridge">'
        f'<p>{body}</p></article><div class="comments"><p>What a lovely story this is!</p></div></body></html>'
    )
    assert built("clean", spec).predict([page])[0].strip() == body


def test_nupunkt_learns_an_abbreviation_that_it_did_not_know():
    train = [f"We met Zq. {name} there.\nThe {name} left early.\n" for name in ("Ada", "Bo", "Cy", "Di", "Ed") * 4]
    text = "We met Zq. Flo. She left."
    assert pieces(built("sentences", "nupunkt/pretrained"), text)[0] == "We met Zq."
    learned = built("sentences", "nupunkt/learned", train=cases("sentences", "\n".join(train)))
    assert pieces(learned, text)[0].startswith("We met Zq. Flo.")


def test_spacys_senter_learns_an_end_that_is_no_punctuation():
    paragraphs = [f"the {a} ran over\nthe {b} sat over\n" for a in ("cat", "dog", "hen") for b in ("ox", "owl", "fox")]
    senter = built("sentences", "spacy/senter-learned:epochs=6", train=cases("sentences", "\n".join(paragraphs * 20)))
    assert pieces(senter, "the owl sat over the cat ran over") == ["the owl sat over", "the cat ran over"]


@pytest.mark.parametrize(("lang", "expected"), [("ja", ["雨だ。", "帰ろう。"]), ("vi", ["Trời mưa.", "Về thôi."])])
def test_spacy_finds_sentences_without_the_languages_own_tokeniser(lang, expected):
    assert pieces(built("sentences", "spacy/sentencizer", lang), (" " * (lang == "vi")).join(expected)) == expected


def test_pkuseg_learns_the_words_of_its_train_split_and_prints_nothing(capsys):
    train = cases("tokens", "我们喜 欢音 乐\n欢音 乐 我们喜\n" * 5)
    assert pieces(built("tokens", "pkuseg/learned", "zh", train), "我们喜欢音乐") == ["我们喜", "欢音", "乐"]
    assert not capsys.readouterr().out


SAW = [(("we", "saw", "it"), ("we", "see", "it")), (("the", "saw", "cuts"), ("the", "saw", "cut"))]


@pytest.mark.long
@pytest.mark.parametrize("spec", ["udpipe/lemmatizer", "nltk/perceptron"])
def test_a_lemma_is_chosen_by_context_with_no_tags_to_learn_from(spec, request):
    if spec.startswith("nltk"):
        request.getfixturevalue("_peer_models")
    pairs = [*SAW[1:], (("we", "left", "it"), ("we", "leave", "it")), (("the", "left", "cuts"), ("the", "left", "cut"))]
    lemmatiser = built("lemmas", spec)
    lemmatiser.fit([Example(*pair) for pair in pairs * 10])
    assert lemmatiser.predict([words for words, _ in pairs] + [()]) == [list(lemmas) for _, lemmas in pairs] + [[]]


def test_udpipe_learns_from_tags_and_from_words_without_a_lemma():
    tagged = [
        tuple(map(Tagged, SAW[0][0], ("PRON", "VERB", "PRON"))),
        tuple(map(Tagged, SAW[1][0], ("DET", "NOUN", "_"))),
    ]
    lemmatiser = built("lemmas", "udpipe/lemmatizer")
    lemmatiser.fit([Example(tagged[0], ("we", "see", None)), Example(tagged[1], SAW[1][1])] * 10)
    assert lemmatiser.predict(tagged) == [list(lemmas) for _, lemmas in SAW]


@pytest.mark.long
def test_udpipe_gets_credit_for_multiword_tokens():
    """Only `# text` says that no space follows *du*, since the task keeps no `SpaceAfter` on such a token."""
    words = row(1, "Parle") + row("2-3", "du", "SpaceAfter=No") + row(2, "de") + row(3, "le") + row(4, "!")
    gold = cases("pipeline", f"# newdoc\n{words}\n{words}\n" * 10)
    [output] = built("pipeline", "udpipe/learned:epochs=1,dimension=16", "fr", gold).predict([gold[0].input])
    assert gold[0].input == "Parle du! Parle du!"
    assert set(scores("pipeline", gold[:1], [output]).values()) == {100}


@pytest.mark.slow
@pytest.mark.parametrize(("task", "floor"), [("sentences", "ref/punctuation"), ("tokens", "ref/whitespace")])
def test_udpipes_tokeniser_beats_the_baseline(task, floor):
    pytest.importorskip("ufal.udpipe")
    found = figures(nlpbench.run(task, dataset="starter-english", impls=["udpipe/tokenizer:epochs=3", floor]), "f1")
    assert found["udpipe/tokenizer:epochs=3"] > found[floor]


def test_slow_learners_run_only_when_named(caplog):
    pytest.importorskip("ufal.udpipe")
    frame = nlpbench.run("pipeline", dataset="starter-english", impls="udpipe/*")
    assert statuses(frame) == {"udpipe/learned": "unavailable"}
    assert "--impl udpipe/learned" in caplog.text


@pytest.mark.usefixtures("_peer_models")
class TestNltksTagger:
    WORDS = ("The", "Geese", "left", "Paris")

    def test_its_tags_reach_wordnet(self, monkeypatch, tmp_path):
        folder = tmp_path / "taggers/averaged_perceptron_tagger_eng"
        folder.mkdir(parents=True)
        tags = dict(zip(self.WORDS, ("DT", "NNS", "VBD", "NNP"), strict=True))
        for part, content in {"weights": {}, "tagdict": tags, "classes": list(tags.values())}.items():
            (folder / f"{folder.name}.{part}.json").write_text(json.dumps(content), encoding="utf-8")
        monkeypatch.setattr("nltk.data.path", [str(tmp_path), *import_module("nltk").data.path])
        assert built("lemmas", "nltk/pos-tag").predict([self.WORDS]) == [["the", "goose", "leave", "Paris"]]

    def test_without_its_data_it_says_so(self, monkeypatch, caplog):
        def missing():
            raise LookupError

        monkeypatch.setattr("impls.nltk.tagging.PerceptronTagger", missing)
        with pytest.raises(Unavailable, match=r"nltk\.downloader averaged_perceptron_tagger_eng"):
            built("lemmas", "nltk/pos-tag")
        assert built("lemmas", "nltk/pos-tag:optional=true").predict([("geese",)]) == [["goose"]]
        assert "without a tagger" in caplog.text
