"""The peers of the tasks on words, of retrieval and of language modelling, on worked examples."""

import math
import shutil
from importlib import import_module
from itertools import accumulate, pairwise

import pytest
from support import statuses, write

import nlpbench
from harness.protocol import END, UNK, Example, Span, Tagged, Unavailable
from harness.tools.listing import listing
from impls.extras._compounds import best_setting, commonest_words, hold_out
from impls.nltk import lm as nltk_lm
from impls.nltk.lemmas import WordNet
from impls.reference.lm.interpolated import ModifiedKneserNey
from impls.spacy import lemmas as spacy_lemmas
from impls.spacy.words import StopList


def extra(name):
    """Our adapter's module for the library `name`."""
    pytest.importorskip(name)
    return import_module(f"impls.extras.{name}")


def test_baselines_and_floors_are_listed_as_baselines():
    notes = {row["impl"]: row["notes"] for row in listing("impls", "parse")}
    assert {impl for impl, note in notes.items() if "baseline" in note} == {"spacy/dependencies", "ref/right-branching"}


class TestLemmas:
    def test_spacys_rules_take_an_auxiliary_for_a_verb(self):
        words = [Tagged("Geese", "NOUN"), Tagged("were", "AUX"), Tagged("flying", "VERB")]
        assert spacy_lemmas.Rule().predict([words]) == [["goose", "be", "fly"]]

    @pytest.mark.usefixtures("here")
    def test_spacys_rules_get_no_score_without_tags(self):
        gold = write("gold.conllu", "1\tGeese\tgoose\tNOUN\t_\t_\t_\t_\t_\t_\n\n")
        frame = nlpbench.run("lemmas", test=gold, lang="en", impls=["ref/copy", "spacy/rul*"])
        assert statuses(frame) == {"ref/copy": "ok", "spacy/rule": "unavailable"}

    def test_spacys_table_can_fall_back_on_lower_case(self):
        assert spacy_lemmas.Lookup().predict([["Geese"]]) == [["Geese"]]
        assert spacy_lemmas.Lookup(any_case=True).predict([["Geese"]]) == [["goose"]]

    def test_spacys_table_stems_each_word(self):
        assert spacy_lemmas.LookupStemmer().predict(["geese", "Oslo", "ran"]) == ["goose", "oslo", "run"]

    def test_edit_trees_carry_over_to_unseen_words(self):
        stems = ["kedi", "ev", "el", "dil", "göz", "gün", "yer", "ses"]
        lemmatiser = spacy_lemmas.EditTrees(epochs=30)
        lemmatiser.fit([Example(("bu", f"{stem}ler", "?"), ("bu", stem, None)) for stem in stems])
        assert lemmatiser.predict([("bu", "şehirler", "?")]) == [["bu", "şehir", "?"]]

    @pytest.mark.usefixtures("_peer_models")
    def test_wordnet_finds_verbs_without_tags_and_follows_a_tag(self):
        assert WordNet().predict([["Geese", "was", "flying"]]) == [["goose", "be", "fly"]]
        assert WordNet().predict([[Tagged("meeting", "NOUN"), Tagged("meeting", "VERB")]]) == [["meeting", "meet"]]

    def test_simplemma_goes_by_the_language(self):
        simplemma = extra("simplemma")
        assert simplemma.Lemmas("fr").predict([["chevaux", "", "étaient"]]) == [["cheval", "", "être"]]
        assert simplemma.Stems("en").predict(["Geese", "ran"]) == ["goose", "run"]
        with pytest.raises(Unavailable, match="no dictionary for the language 'vi'"):
            simplemma.Lemmas("vi")


def test_spacys_stop_list_needs_no_tokeniser():
    assert StopList("ja").predict([["これ", "図書館"]]) == [[True, False]]
    with pytest.raises(Unavailable, match="no stop list for the language 'qq'"):
        StopList("qq")


class TestSymSpell:
    LEXICON = (("cart", 1), ("carts", 50), ("care", 5))

    def test_further_words_follow_the_closest(self):
        lookup = extra("symspellpy").Lookup
        assert lookup(dict(self.LEXICON)).predict(["carx"]) == [["care", "cart", "carts"]]
        assert lookup(dict(self.LEXICON), verbosity="closest").predict(["carx"]) == [["care", "cart"]]

    def test_training_words_are_added_and_preferred(self):
        speller = extra("symspellpy").Trained(dict(self.LEXICON), verbosity="top")
        speller.fit([Example("crat", "Cart"), Example("zebar", "zebra")])
        assert speller.predict(["carx", "zebr"]) == [["cart"], ["zebra"]]


def test_bm25s_ranks_only_documents_that_share_a_term():
    ranker = extra("bm25s").BM25(stem="porter2", stop=True)
    ranker.index({"long": "a wing of steel and canvas", "none": "the tail", "empty": "", "short": "wings"})
    assert ranker.predict(["the wing", "rudder", "the"]) == [["short", "long"], [], []]
    assert ranker.facts() == {"vocabulary_size": 4}


def compound(written):
    parts = written.split("+")
    return Example("".join(parts), [Span(*ends) for ends in pairwise(accumulate(map(len, parts), initial=0))])


def cut(splitter, *words):
    return [
        "+".join(span.of(word) for span in spans) for word, spans in zip(words, splitter.predict(words), strict=True)
    ]


class TestCompounds:
    FIRSTS, LASTS = ("rain", "snow", "moon", "fire", "wind"), ("coat", "ball", "light", "storm", "mill")

    def examples(self):
        """Every pair but *snowmill*, and some simple words."""
        pairs = [f"{first}+{last}" for first in self.FIRSTS for last in self.LASTS]
        return [compound(each) for each in (*pairs, "garden", "pencil", "tiger") if each != "snow+mill"]

    def test_the_setting_with_the_best_f1_is_chosen(self):
        def split(words, at):
            return [[Span(0, at), Span(at, len(word))] for word in words]

        assert best_setting([2, 3, 4], split, [compound("sun+set"), compound("tea+cup"), compound("rain+bow")]) == 3

    def test_held_out_words_are_not_learned_from(self):
        learned, held_out = hold_out(range(20))
        assert (len(held_out), sorted([*learned, *held_out])) == (4, list(range(20)))

    def test_the_commonest_words_are_taken_once_each(self):
        lexicon = {"of": 99, "Haus": 9, "haus": 8, "1999": 7, "Tür": 6, "Dach": 5}
        assert commonest_words(lexicon, "de", 2) == ["haus", "tür"]
        assert commonest_words(None, "fi", 2) == []

    def test_morfessor_finds_parts_from_training_and_from_the_lexicon(self):
        splitter = extra("morfessor").Supervised("en", {"house": 1})
        splitter.fit(self.examples())
        assert cut(splitter, "Snowmill", "firehouse", "garden") == ["Snow+mill", "fire+house", "garden"]

    def test_charsplit_learns_with_its_own_script(self):
        splitter = extra("compound_split").Trained("en", common_words=0)
        splitter.fit(self.examples())
        assert cut(splitter, "Snowmill", "garden") == ["Snow+mill", "garden"]

    def test_charsplits_german_model_cuts_the_first_part_again(self):
        splitter = extra("compound_split").Pretrained("de", threshold=0)
        expected = ["Fuß+ball+spieler+vertrag", "E-+Mail", "Tür", "-"]
        assert cut(splitter, *(each.replace("+", "") for each in expected)) == expected


def learned(model, sentences):
    model.set_vocabulary([UNK, END, *sorted({word for words in sentences for word in words} - {UNK})])
    model.fit([Example(words, None) for words in sentences])
    return model


class TestEstimatedDiscounts:
    SENTENCES = (("a", "b"), ("a", "b"), ("a", "c"), ("c", "b"))

    def test_absolute_discounting(self):
        """Four bigrams occur once (a c, c END, START c, c b) and one twice (a b), so the discount is 4 / (4 + 2).

        After *a*, *b* keeps (2 - 2/3) / 3, and the two discounts, 4/9 in all, follow its 3 of the 12 unigrams.
        """
        model = learned(nltk_lm.AbsoluteDiscounting(order=2, estimate=True), self.SENTENCES)
        assert math.exp(model.next_word(["a"], ["b"])[0]) == pytest.approx(4 / 9 + 4 / 9 * 3 / 12)

    def test_kneser_ney_has_one_for_each_length(self):
        """Trigrams: four occur once and two twice, so their discount is 1/2. Bigrams, by the words that precede them:
        five have 1, and b END has 2, so theirs is 5/7. Of the 7 different bigrams, 2 end in *b*.
        """
        model = learned(nltk_lm.KneserNey(estimate=True), self.SENTENCES)
        after_a = (1 - 5 / 7) / 2 + 5 / 7 * 2 / 7
        assert math.exp(model.next_word(["a"], ["b"])[0]) == pytest.approx((2 - 1 / 2) / 3 + 1 / 3 * after_a)


class TestKenLM:
    SENTENCES = (("học sinh", "đi"), ("học_sinh", UNK, "đi"), ("đi", "học sinh", UNK), ("học sinh", "đi"))
    ARPA = """\
        \\data\\
        ngram 1=4
        ngram 2=1

        \\1-grams:
        -2\t<unk>\t0
        -99\t<s>\t-0.5
        -1\t</s>\t0
        -0.25\tNew_York\t-0.125

        \\2-grams:
        -0.75\t<s> New_York

        \\end\\
        """

    @pytest.mark.usefixtures("here")
    def test_a_given_file_is_scored_in_natural_logarithms(self):
        model = extra("kenlm").KenLM(arpa=write("model.arpa", self.ARPA))
        model.set_vocabulary([UNK, END, "New York"])
        expected = [[-0.75, -0.125 - 1], [-0.5 - 2, -1]]
        assert model.predict([["New York"], [UNK]]) == [pytest.approx([x * math.log(10) for x in y]) for y in expected]
        assert not model.learns

    @pytest.mark.usefixtures("here")
    def test_a_file_that_is_no_model_is_named(self):
        with pytest.raises(ValueError, match=r"notes\.txt: KenLM cannot read it"):
            extra("kenlm").KenLM(arpa=write("notes.txt", "Dear diary\n"))

    def test_without_lmplz_it_says_how_to_get_it(self, monkeypatch):
        monkeypatch.setenv("PATH", "")
        with pytest.raises(Unavailable, match=r"lmplz.*github\.com/kpu/kenlm.*arpa=FILE"):
            extra("kenlm").KenLM()

    def test_it_scores_our_model_as_we_do(self):
        ours, theirs = (learned(kind(), self.SENTENCES) for kind in (ModifiedKneserNey, extra("kenlm").ReferenceArpa))
        assert theirs.predict(self.SENTENCES) == [
            pytest.approx(each, abs=1e-5) for each in ours.predict(self.SENTENCES)
        ]

    @pytest.mark.slow  # not for its time: lmplz has to be built by hand
    def test_lmplz_learns_a_model_of_the_whole_vocabulary(self):
        if not shutil.which("lmplz"):
            pytest.skip("put KenLM's lmplz on the PATH")
        model = learned(extra("kenlm").KenLM(), self.SENTENCES)
        firsts = model.predict([["học sinh"], ["học_sinh"], ["đi"], [UNK], []])
        assert 0.9 < sum(math.exp(scores[0]) for scores in firsts) <= 1  # its own <unk> takes a little
        assert firsts[0][0] > firsts[1][0]
