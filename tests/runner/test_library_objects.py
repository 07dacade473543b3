"""Other libraries' objects, passed as people have them."""

import io
import pickle
import subprocess
import sys

import nltk
import pandas as pd
import pytest
import sentencepiece
import spacy
from support import cases, figures, scores, write

import nlpbench
from harness.adapters.calling import checked_outputs
from harness.adapters.loading import build, wants_examples
from harness.adapters.pickling import pickled
from harness.errors import BadOutput
from harness.tasks import get_task

pytestmark = pytest.mark.usefixtures("here")


def applied(task, text, impl):
    return nlpbench.apply(task, text, impl=impl, lang="en").text.tolist()


def subword_scores(impl, text):
    examples = cases("subwords", text)
    adapter, _ = build(pickle.loads(pickled(impl, "mine")), {}, {}, task="subwords")
    return scores("subwords", examples, adapter.predict([case.input for case in examples]))


@pytest.fixture(scope="module")
def nlp():
    made = spacy.blank("en")
    made.add_pipe("sentencizer")
    made.add_pipe("lemmatizer", config={"mode": "lookup"}).initialize()
    return made


def test_spacy_in_every_form(nlp):
    class Mine:
        def predict(self, texts):
            return nlp.pipe(texts)

    text = "Mice  ran. They're here."
    for impl in (nlp, Mine, lambda text: nlp(text), lambda text: nlp(text).sents, lambda text: list(nlp(text).sents)):
        assert applied("sentences", text, impl) == ["Mice  ran.", "They're here."]
    for impl in (nlp, Mine, nlp.tokenizer, lambda text: list(nlp(text)), lambda text: nlp(" ".join(text.split()))):
        assert applied("tokens", text, impl) == ["Mice", "ran", ".", "They", "'re", "here", "."]
    assert applied("lemmas", "mice ran", nlp) == applied("stems", "mice ran", nlp) == ["mouse", "run"]
    assert applied("stopwords", "the mice", nlp) == ["", "mice"]


@pytest.mark.parametrize(
    ("task", "impl", "message"),
    [
        ("sentences", spacy.blank("en"), "marks no sentences.*sentencizer"),
        ("lemmas", spacy.blank("en"), "gives no lemmas"),
        ("tokens", nltk.PorterStemmer(), "nltk.stem.porter.PorterStemmer can do stems, lemmas, but not tokens"),
        ("tokens", 3, "type int cannot be run. Pass a function"),
    ],
)
def test_what_cannot_be_used_is_named(task, impl, message):
    with pytest.raises(nlpbench.InputError, match=message):
        applied(task, "a b", impl)


def test_a_bad_output_is_named_by_its_type():
    adapter, _ = build(lambda text: [1.5], {}, {}, task="tokens")
    with pytest.raises(BadOutput, match=r"returned float objects. Return strings, or \(start, end\) pairs"):
        checked_outputs(get_task("tokens"), adapter, ["a"])


def test_a_learner_keeps_its_methods():
    class Learner:
        learns = False

        def fit(self, examples):
            self.learns = True

        def predict(self, texts):
            return [text.split() for text in texts]

    adapter, _ = build(Learner, {}, {}, task="tokens")
    assert not wants_examples(adapter)
    adapter.fit([])
    assert wants_examples(adapter)


def test_nltk_objects_and_classes():
    for impl in (nltk.TreebankWordTokenizer, nltk.TreebankWordTokenizer(), "nltk:TreebankWordTokenizer"):
        assert applied("tokens", 'Say "don\'t"', impl) == ["Say", '"', "do", "n't", '"']
    for impl in (nltk.PorterStemmer, nltk.PorterStemmer().stem, "nltk:SnowballStemmer:language=english"):
        assert applied("stems", "ponies ran", impl) == applied("lemmas", "ponies ran", impl) == ["poni", "ran"]


def test_pystemmer_reaches_a_job_with_its_algorithm():
    library = pytest.importorskip("Stemmer")
    words = ["generously", "Häusern", "chevaux", "книгами", "hestene", "lichamelijk"]
    for algorithm in library.algorithms():
        stemmer = library.Stemmer(algorithm)
        assert pickle.loads(pickled(stemmer, algorithm)).stemWords(words) == stemmer.stemWords(words)
    stemmer = library.Stemmer("english")
    for impl in (stemmer, stemmer.stemWord, stemmer.stemWords, lambda word: stemmer.stemWord(word)):
        assert applied("stems", "ponies", pickle.loads(pickled(impl, "mine"))) == ["poni"]


@pytest.fixture
def wordpiece():
    library = pytest.importorskip("tokenizers")
    vocabulary = ["[UNK]", "[CLS]", "[SEP]", "un", "##do", "it", "cafe", "."]
    made = library.Tokenizer(library.models.WordPiece({piece: at for at, piece in enumerate(vocabulary)}))
    made.normalizer, made.pre_tokenizer = library.normalizers.BertNormalizer(), library.pre_tokenizers.Whitespace()
    made.post_processor = library.processors.BertProcessing(("[SEP]", 2), ("[CLS]", 1))
    return made


def test_a_hugging_face_tokeniser_in_every_form(wordpiece):
    class Slow:
        unk_token = "[UNK]"

        def tokenize(self, text):
            return wordpiece.encode(text, add_special_tokens=False).tokens

    def with_specials(text):
        return wordpiece.encode(text).tokens

    # 3 pieces; 1; 2, with an invented space; 1, without its accent; and 1 with 3 unknown characters.
    text = "undo it\nit\nit.\nCafé\nxyz it"
    for impl in (wordpiece, wordpiece.encode, Slow(), lambda text: wordpiece.encode(text), with_specials):
        found = subword_scores(impl, text)
        assert (found["pieces_per_word"], found["round_trip"]) == (11 / 7, 60)
        assert found["unknown_characters"] == 100 * 3 / 20
        assert applied("tokens", "Undo xyz café.", impl) == ["Un", "do", "xyz", "café", "."]


def test_byte_level_pieces_are_counted_as_their_library_counts_them():
    library = pytest.importorskip("tokenizers")
    text, made = "the café in 北京 🙂", library.ByteLevelBPETokenizer()
    made.train_from_iterator(["the cat in the hat"] * 3, vocab_size=270, show_progress=False)
    for impl in (made, lambda text: made.encode(text).tokens):
        found = subword_scores(impl, text)
        assert (found["pieces_per_word"], found["round_trip"]) == (len(made.encode(text).ids) / 5, 100)


@pytest.mark.parametrize(("byte_fallback", "unknown"), [(False, 50), (True, 0)])
def test_sentencepiece_shows_its_unknown_characters(byte_fallback, unknown):
    model, options = io.BytesIO(), {"vocab_size": 300, "hard_vocab_limit": False, "byte_fallback": byte_fallback}
    lines = iter(["the cat sat"] * 9)
    sentencepiece.SentencePieceTrainer.train(sentence_iterator=lines, model_writer=model, minloglevel=2, **options)
    found = subword_scores(sentencepiece.SentencePieceProcessor(model_proto=model.getvalue()), "cat ЖЯЮ")
    assert (found["unknown_characters"], found["round_trip"]) == (unknown, 100)


@pytest.mark.parametrize(
    ("pieces", "round_trip"),
    [
        ("un ##do it", 100),
        ("un@@ do it", 100),
        ("un do</w> it</w>", 100),
        ("un do Ġit", 100),
        ("<s> ▁un do ▁it </s>", 100),
        ("un ##do ##it", 0),
        ("un@@ do@@ it", 0),
        ("un Ġdo Ġit", 0),
        ("UN ##do it", 0),
        ("un do it", 0),
    ],
)
def test_marked_pieces(pieces, round_trip):
    found = scores("subwords", cases("subwords", "undo it"), [pieces.split()])
    assert (found["pieces_per_word"], found["round_trip"]) == (1.5, round_trip)


def test_marked_pieces_may_not_drop_text():
    with pytest.raises(BadOutput, match="not the input"):
        get_task("subwords").check("undo it", ["un", "##do"])


@pytest.mark.long
def test_a_dictionary_names_specs_and_objects_alike():
    write("gold.txt", "Hi, you\tHi , you\n")
    impls = {"mine": str.split, "ours": "ref/rules", "theirs": spacy.blank("en")}
    found = figures(nlpbench.run("tokens", test="gold.txt", impls=impls), "f1")
    assert found == {"mine": 40, "ours": 100, "theirs": 100}
    with pytest.raises(nlpbench.InputError, match="a name is for one row"):
        nlpbench.run("tokens", test="gold.txt", impls={"all": "ref/*"})


@pytest.mark.long
def test_a_cached_function_of_a_script():
    write("stems.tsv", "word\tstem\ncats\tcat\nglass\tglass\n")
    script = """
        import functools, nlpbench
        @functools.cache
        def stem(word):
            return stem(word[:-1]) if word.endswith("s") else word
        print(nlpbench.run("stems", test="stems.tsv", impls=stem).value[0])
    """
    done = subprocess.run([sys.executable, write("script.py", script)], capture_output=True, text=True)
    assert done.stdout == "50.0\n", done.stderr


def test_apply_takes_several_texts():
    frame = nlpbench.apply("tokens", pd.Series(["a b", "", " c"], index=[7, 8, 9]), impl=str.split)
    assert frame[["document", "text", "start"]].to_numpy().tolist() == [[7, "a", 0], [7, "b", 2], [9, "c", 1]]
    with pytest.raises(nlpbench.InputError, match=r"text\[1\] is None, of type NoneType"):
        nlpbench.apply("tokens", ["a", None])
