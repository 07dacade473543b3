import os

import pytest
from support import STARTER, cases, scores

from harness.adapters.pipelines.spec import read_pipeline
from harness.adapters.registry import entries
from harness.adapters.targets import find_target, is_pipeline_target
from harness.formats.spans import to_spans
from harness.protocol import Example, Learner, Unavailable, Unknown
from impls.extras import tokenizers as hugging_face
from impls.nltk import parse, sentences, stems, tokens
from impls.reference.parse.grammar import Grammar
from impls.sentencepiece.subwords import BPE, Unigram
from impls.spacy.parse import Dependencies
from impls.spacy.sentences import Sentencizer, Senter
from impls.spacy.tokens import Pkuseg, Tokenizer


def pieces(adapter, text):
    return [span.of(text) for span in to_spans(text, adapter.predict([text])[0])]


def trained(kind, texts, size=500):
    model = kind(size)
    model.fit([Example(text, None) for text in texts])
    return model


@pytest.mark.parametrize("entry", entries(), ids=lambda entry: f"{entry.task} {entry.name}")
def test_the_registry_says_truly_who_learns(entry):
    for module in entry.needs:
        pytest.importorskip(module)
    if is_pipeline_target(entry.target):
        stages = {(stage.task, stage.impl) for stage in read_pipeline(find_target(entry.target).file).stages_to()}
        assert any(each.learns for each in entries() if (each.task, each.name) in stages) == entry.learns
    else:
        assert issubclass(find_target(entry.target), Learner) == entry.learns


def test_nltks_rewritten_quotes_are_scored_as_the_input():
    assert pieces(tokens.Word(), 'Ada said "stop" twice.') == ["Ada", "said", '"', "stop", '"', "twice", "."]


@pytest.mark.usefixtures("_peer_models")
def test_pretrained_punkt_knows_abbreviations():
    assert pieces(sentences.Pretrained(), "Dr. Okoro left. We stayed.") == ["Dr. Okoro left.", "We stayed."]


def test_self_trained_punkt_learns_abbreviations():
    punkt = sentences.SelfTrained()
    examples = cases("sentences", (STARTER / "english-train.conllu").read_text("utf-8"))
    punkt.fit([Example(case.input, case.gold) for case in examples])
    assert pieces(punkt, "Dr. Okoro left. We stayed.") == ["Dr. Okoro left.", "We stayed."]


def test_without_nltks_data_only_pretrained_punkt_is_unavailable(monkeypatch):
    monkeypatch.setattr("nltk.data.path", [])
    assert pieces(tokens.Word(), "We left.") == ["We", "left", "."]
    with pytest.raises(Unavailable, match=r"python -m nltk\.downloader punkt_tab"):
        sentences.Pretrained()


def test_the_three_porter_modes_give_three_answers():
    modes = ("ORIGINAL_ALGORITHM", "MARTIN_EXTENSIONS", "NLTK_EXTENSIONS")
    answers = [" ".join(stems.Porter(mode).predict(["dying", "as", "possibly"])) for mode in modes]
    assert answers == ["dy a possibli", "dy as possibl", "die as possibl"]


def test_nltks_parser_does_not_give_up_by_its_own_clock(monkeypatch):
    viterbi = parse.Viterbi()
    viterbi.use(Grammar({("TOP", ("A",)): 1.0}, {("A", "a"): 1.0}))
    minutes = iter(range(0, 60_000, 60))
    monkeypatch.setattr("nltk.parse.viterbi.time.perf_counter", lambda: next(minutes))
    assert str(viterbi.parse(["a"]).tree) == "(TOP (A a))"


def test_spacys_white_space_tokens_are_trimmed():
    assert pieces(Tokenizer(), "We left.\n\nShe  stayed.") == ["We", "left", ".", "She", "stayed", "."]
    assert pieces(Sentencizer(), "We left.\n\nShe  stayed.") == ["We left.", "She  stayed."]


def test_spacy_takes_over_a_million_characters():
    text = f"{'a' * 98}. " * 10_000 + "b"
    assert (len(text), len(pieces(Sentencizer(), text))) == (1_000_001, 10_001)


def test_a_missing_spacy_model_says_how_to_get_it(tmp_path):
    with pytest.raises(Unavailable, match="python -m spacy download en_core_web_sm"):
        Senter(model=str(tmp_path))


@pytest.mark.usefixtures("_peer_models")
def test_dependency_subtrees_become_brackets():
    [found] = Dependencies().predict([("The", "dog", "saw", "a", "cat", ".")])
    assert str(found.tree) == "(X (X (DT The) (NN dog)) (VBD saw) (X (DT a) (NN cat)) (. .))"


def test_nltks_multiword_tokeniser_joins_expressions():
    assert pieces(tokens.Multiword(), "In New  York, ad hoc.") == ["In", "New  York", ",", "ad hoc", "."]


@pytest.mark.usefixtures("_peer_models")
def test_a_trained_pipelines_own_tokeniser_is_used():
    assert pieces(Pkuseg("en", os.environ["SPACY_MODEL"]), "We can't.") == ["We", "ca", "n't", "."]


@pytest.mark.parametrize("kind", [hugging_face.BPE, hugging_face.Unigram, hugging_face.WordPiece])
def test_hugging_faces_pieces_spell_the_text_and_mark_what_is_unknown(kind):
    examples = cases("subwords", "the ##cat ЖЯ sat")
    outputs = trained(kind, ["the cat sat ##tca"]).predict([examples[0].input])
    assert scores("subwords", examples, outputs)["round_trip"] == 100
    assert "".join(piece.strip() for piece in outputs[0] if isinstance(piece, Unknown)) == "ЖЯ"


def test_sentencepiece_can_join_letters_to_punctuation():
    def cut(split_by_script):
        model = BPE(500, split_by_script)
        model.fit([Example(f"{word} etc. {word}s", None) for word in ("cat", "dog", "hen", "owl")])
        return model.predict(["etc."])[0]

    assert (cut(True)[-1], cut(False)) == (".", ["▁etc."])


@pytest.mark.parametrize("kind", [BPE, Unigram])
class TestSentencePiece:
    def test_unknown_characters_are_found(self, kind):
        [found] = trained(kind, ["the cat sat"]).predict(["cat ЖЯЮ"])
        assert [piece for piece in found if isinstance(piece, Unknown)] == ["ЖЯЮ"]

    def test_it_does_no_normalising_of_its_own(self, kind):
        assert "".join(trained(kind, ["ﬁn ²…"]).predict(["ﬁn ²…"])[0]) == "▁ﬁn▁²…"

    def test_the_real_vocabulary_size_is_told(self, kind):
        lines = ["the cat sat", "a dog ran"]
        assert trained(kind, lines).facts()["vocabulary_size"] < 100
        assert trained(kind, lines, size=2).facts()["vocabulary_size"] == len({*"".join(lines), "<unk>"})

    def test_a_long_training_line_is_not_skipped(self, kind):
        model = trained(kind, ["a cat", " ".join(f"zebra{number}" for number in range(600))])
        assert not any(isinstance(piece, Unknown) for piece in model.predict(["zebra"])[0])

    def test_pieces_spell_characters_and_not_bytes(self, kind):
        examples = cases("subwords", "é cat … naïve")
        outputs = trained(kind, ["é cat ..."]).predict([examples[0].input])
        assert scores("subwords", examples, outputs)["round_trip"] == 100
