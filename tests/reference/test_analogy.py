"""The lemmatiser that works by analogy: on small made-up languages, and its kernels against plain versions."""

import random
from collections import Counter, defaultdict
from itertools import product

import numpy as np
import pytest

from harness.protocol import Example, Tagged
from impls.reference.lemmas import _candidate_kernels as proposing
from impls.reference.lemmas._compound_kernels import GapFacts, describe_gaps
from impls.reference.lemmas._edits import Edit, edit_between
from impls.reference.lemmas._fact_kernels import FACTS
from impls.reference.lemmas._lexicon import Lexicon
from impls.reference.lemmas._memory import ENDING, FRONT, LONGEST_KEY, STEM, WORD, Entry, Memories, clues
from impls.reference.lemmas._ranker import Ranker
from impls.reference.lemmas._strings import Strings
from impls.reference.lemmas.analogy import Analogy, _padded

STEMS = ["".join(letters) for letters in product("bdklmnpr", "aiou", "bdlmnr", "aou", "kpv")]
random.Random(0).shuffle(STEMS)
SEEN, NEW = STEMS[:120], STEMS[120:140]
LEMMAS = dict(zip(SEEN + NEW, STEMS[200:], strict=False))  # no rule leads from a word to its lemma
ODD = ["", " ", "\n", "a\nb", "😀", "a\ud800", "\x00", "İSTANBUL", "ΟΔΟΣ", "ß", "猫", "x" * 64, "x" * 65]


def trained(sentences, **options):
    """Each sentence is a list of pairs of a word and its lemma."""
    lemmatiser = Analogy(**{"lang": "xx"} | options)
    lemmatiser.fit([Example(*map(list, zip(*pairs, strict=True))) for pairs in sentences])
    return lemmatiser


def alone(lemmatiser, words):
    return [lemma for [lemma] in lemmatiser.predict([[word] for word in words])]


@pytest.fixture(scope="module")
def plurals():
    return trained([[(stem + "ies", stem + "y"), (stem[::-1], stem[::-1])] for stem in SEEN])


class TestWhatItLearns:
    def test_an_ending(self, plurals):
        assert alone(plurals, [stem + "ies" for stem in NEW]) == [stem + "y" for stem in NEW]
        assert alone(plurals, [stem[::-1] for stem in NEW]) == [stem[::-1] for stem in NEW]

    def test_a_change_at_both_ends(self):
        lemmatiser = trained([[(f"ge{stem}t", stem + "en")] for stem in SEEN])
        assert alone(lemmatiser, [f"ge{stem}t" for stem in NEW]) == [stem + "en" for stem in NEW]

    def test_a_known_lemma_with_an_ending_that_no_word_had(self):
        endings = ["".join(letters) for letters in product("stz", "eyw", "cfghj", "eyw", "stz")]
        words = [(stem + ending, stem) for stem, ending in zip(SEEN * 3, endings, strict=False)]
        assert alone(trained([[pair] for pair in words]), [stem + "qqqx" for stem in SEEN[:20]]) == SEEN[:20]

    def test_that_the_word_before_decides(self):
        nouns = [[("the", "the"), (stem + "ing", stem + "ing")] for stem in SEEN[::2]]
        verbs = [[("is", "be"), (stem + "ing", stem)] for stem in SEEN[1::2]]
        lemmatiser = trained(nouns + verbs)
        for stem in NEW:
            found = lemmatiser.predict([["the", stem + "ing"], ["is", stem + "ing"]])
            assert found == [["the", stem + "ing"], ["be", stem]]

    def test_that_the_tag_decides(self):
        tagged = [[(Tagged(stem + "s", "PROPN"), stem + "s")] for stem in SEEN[::2]]
        lemmatiser = trained(tagged + [[(Tagged(stem + "s", "NOUN"), stem)] for stem in SEEN[1::2]])
        assert alone(lemmatiser, [Tagged(stem + "s", "NOUN") for stem in NEW]) == NEW
        assert alone(lemmatiser, [Tagged(stem + "s", "PROPN") for stem in NEW]) == [stem + "s" for stem in NEW]

    def test_that_names_keep_their_capitals_and_first_words_do_not(self):
        pairs = zip(SEEN[::2], SEEN[1::2], strict=True)
        lemmatiser = trained([[(one.title() + "s", one), (name.title() + "s", name.title())] for one, name in pairs])
        assert lemmatiser.lemmatise(["Zubaks", "Zilops", "McZaks"]) == ["zubak", "Zilop", "McZak"]

    def test_the_turkish_dotless_i(self):
        lemmatiser = trained([[(stem.title() + "lar", stem)] for stem in SEEN], lang="tr")
        assert alone(lemmatiser, ["Irmaklar", "İnsanlar"]) == ["ırmak", "insan"]

    def test_where_compounds_are_marked(self):
        rng, parts = random.Random(1), SEEN[:30]
        pairs = rng.sample(list(product(parts, parts)), 320)
        simple = [[(stem + "ssa", stem)] for stem in SEEN]
        lemmatiser = trained(simple + [[(f"{one}{other}ssa", f"{one}#{other}")] for one, other in pairs[20:]])
        assert alone(lemmatiser, [f"{one}{other}ssa" for one, other in pairs[:20]]) == list(map("#".join, pairs[:20]))

    def test_english_has_irregular_forms_that_training_lacks(self):
        pairs = "mice mouse,feet foot,went go,took take,sang sing,wrote write,oxen ox,ate eat,drove drive,cat cat"
        lemmatiser = trained([[pair.split()] for pair in pairs.split(",")], lang="en")
        assert alone(lemmatiser, ["geese", "swam"]) == ["goose", "swim"]


class TestALexicon:
    def test_is_followed_if_training_bears_it_out(self):
        lemmatiser = trained([[(word, LEMMAS[word])] for word in SEEN], lexicon=LEMMAS)
        assert alone(lemmatiser, NEW) == [LEMMAS[word] for word in NEW]

    def test_is_ignored_if_training_contradicts_it(self):
        assert alone(trained([[(word, word)] for word in SEEN], lexicon=LEMMAS), NEW) == NEW

    def test_may_list_several_lemmas_and_odd_ones(self):
        lexicon = {word: [lemma + "x", "", "y" * 500, lemma + "en"] for word, lemma in LEMMAS.items()}
        lemmatiser = trained([[(word, LEMMAS[word] + "en")] for word in SEEN], lexicon=lexicon)
        assert alone(lemmatiser, NEW) == [LEMMAS[word] + "en" for word in NEW]

    def test_is_saved_with_the_model(self, tmp_path):
        trained([[(word, LEMMAS[word])] for word in SEEN], lexicon=LEMMAS).save(tmp_path / "model.json")
        assert alone(Analogy.load(tmp_path / "model.json"), NEW) == [LEMMAS[word] for word in NEW]


class TestAnyInput:
    def test_odd_words_are_learned_and_given_back(self):
        lemmatiser = trained([[(word, word)] for word in ODD * 2])
        assert lemmatiser.lemmatise([*ODD, "😀😀", "b\n\udfff"]) == [*ODD, "😀😀", "b\n\udfff"]

    def test_a_million_letters_are_left_alone(self, plurals):
        assert plurals.lemmatise(["a" * 10**6 + "ies", "zubakies"]) == ["a" * 10**6 + "ies", "zubaky"]

    def test_no_examples_and_no_sentences(self):
        lemmatiser = trained([])
        assert (lemmatiser.predict([]), lemmatiser.predict([[], ["cats"]])) == ([], [[], ["cats"]])

    def test_a_sentence_gets_the_same_lemmas_in_any_batch(self):
        rng = random.Random(2)
        noisy = [[(stem + "s", stem + rng.choice(["", "s", "e"])) for stem in rng.sample(SEEN, 3)] for _ in range(80)]
        lemmatiser = trained(noisy)
        sentences = [[stem + "s" for stem in rng.sample(STEMS, rng.randrange(9))] for _ in range(700)]
        assert sum(map(len, sentences)) > 2500  # more than are worked out at once
        assert lemmatiser.predict(sentences) == list(map(lemmatiser.lemmatise, sentences))


def random_word(rng):
    return "".join(rng.choices("aab😀\ud800\n", k=rng.randint(1, 7)))


def edited(word, edit):
    fits = word.startswith(edit.old_front) and word.endswith(edit.old_back)
    kept = word[len(edit.old_front) : max(len(word) - len(edit.old_back), 0)]
    return edit.new_front + kept + edit.new_back if fits and kept else None


def plain_votes(word, counts, order):
    votes, least = {word: Counter()}, proposing.LEAST_VOTE
    for kind in (WORD, ENDING, STEM, FRONT):
        letters, weight = word[::-1] if kind == ENDING else word, 1.0
        lengths = range(min(len(word), LONGEST_KEY[kind]), proposing.SHORTEST_KEY[kind] - 1, -1)
        for key in [word] if kind == WORD else [letters[:length] for length in lengths]:
            found, used = counts[kind, key], 0.0
            for edit in sorted(found, key=lambda each: (-found[each], order[each]))[:8]:
                share = float(np.float32(found[edit] / (found.total() + len(found))))
                lemma = edit.new_back if kind in (WORD, STEM) else edited(word, edit)
                if lemma and weight * share >= max(least, proposing.LEAST_STEM_VOTE * (kind == STEM)):
                    used += share
                    if lemma in votes or len(votes) < proposing.MOST_CANDIDATES:
                        votes.setdefault(lemma, Counter())[kind] += weight * share
            least = proposing.LEAST_VOTE_IF_SEEN if kind == WORD and used else least
            weight *= 1 - used
    return votes


class TestKernels:
    def test_an_edit_turns_its_word_into_its_lemma(self):
        rng = random.Random(3)
        for word, lemma in ((random_word(rng), random_word(rng)) for _ in range(500)):
            edit = edit_between(word, lemma)
            assert edited(word, edit) == lemma or edit == Edit(old_back=word, new_back=lemma)

    @pytest.mark.parametrize("seed", range(3))
    def test_candidates_and_votes_are_those_of_a_plain_version(self, seed):
        rng = random.Random(seed)
        stems = [random_word(rng) for _ in range(60)]
        pairs = [(rng.choice(["", "g"]) + stem + rng.choice("sab"), stem + rng.choice(["", "e"])) for stem in stems * 2]
        entries = [Entry(word, (lemma,), "", False) for word, lemma in dict.fromkeys(pairs)]
        uses = [rng.randrange(4) for _ in entries]
        counts, order = defaultdict(Counter), {}
        for entry, count in zip(entries, uses, strict=True):
            for kind, key, item in clues(entry):
                order.setdefault(item, len(order))
                counts[kind, key] += Counter({item: count if kind == WORD else min(count, 1)})
        words = [entry.word for entry in entries[:30]] + [rng.choice(["", "g"]) + random_word(rng) for _ in range(100)]
        hints, memory = Lexicon({}, "xx").hints([], []), Memories(entries).of(np.array(uses))
        found = proposing.propose(Strings.of(words), np.arange(len(words)), hints, memory)
        lemmas = found.lemmas.unpack()
        for word, start, stop in zip(words, found.first, found.first[1:], strict=False):
            expected = plain_votes(word, counts, order)
            assert lemmas[start:stop] == list(expected)
            rows = [[votes[kind] for kind in range(4)] for votes in expected.values()]
            np.testing.assert_allclose(found.votes[start:stop, :4], rows, atol=1e-6)

    def test_two_candidates_share_a_fact_just_when_they_share_what_it_stands_for(self):
        rng = random.Random(4)
        pairs = [(word + rng.choice("st"), word + rng.choice(["", "e"])) for word in map(random_word, [rng] * 80)]
        lemmatiser, known = trained([[pair] for pair in pairs]), {lemma for _, lemma in pairs}
        words = _padded([[rng.choice(["", "B"]) + random_word(rng) + "s" for _ in range(3)] for _ in range(40)])
        chosen = [at for at, word in enumerate(words) if word]
        found, facts = lemmatiser._candidates(words, lemmatiser._text(words), chosen, lemmatiser._memory)
        plain = defaultdict(list)
        for at, lemma in zip(np.repeat(chosen, np.diff(found.first)), found.lemmas.unpack(), strict=True):
            earlier, before, word, after = (each.lower() for each in words[at - 2 : at + 2])
            kept = max(length for length in range(len(word) + 1) if lemma.startswith(word[:length]))
            row = {"word": word, "end1": word[-1], "start1": word[0], "before": before[-8:], "before2": earlier[-8:]}
            row |= {"after": after[-8:], "before_end": before[-2:], "after_end": after[-2:], "lemma": lemma}
            row |= {"same": lemma == word, "added": lemma[kept:], "dropped_start": word[kept : kept + 2]}
            row |= {"lemma_end2": lemma[-2:], "lemma_end4": lemma[-4:], "known": lemma in known}
            row |= {"capitals": (not before, *(each[:1] == "B" for each in words[at - 1 : at + 2]))}
            for name, value in row.items():
                plain[name].append(value)
        for name, values in plain.items():
            column = facts[:, FACTS.index(name)].tolist()
            assert len(set(values)) == len(set(column)) == len(set(zip(values, column, strict=True))), name

    def test_the_gaps_of_a_lemma(self):
        entries = [Entry("työtehoa", ("työ", "teho"), "", False), Entry("työn", ("työ",), "", False)]
        memory, lexicon = Memories(entries).of(np.array([1, 1])), Lexicon({"😀aion": "😀aika"}, "fi")
        rows = describe_gaps(Strings.of(["työteho", "", "lyhyt", "työ😀aika"]), memory.table, lexicon.classes)
        found = [
            (gap.number, gap.position, gap.remembered, gap.left_known, gap.right_known, gap.right_listed)
            for gap in map(GapFacts._make, rows.tolist())
        ]
        assert found[:2] == [(0, 3, 2, 3, 2, 0), (0, 4, 1, 0, 0, 0)]
        assert found[2:] == [(3, 3, 0, 3, 0, 1), (3, 4, 0, 0, 0, 0), (3, 5, 0, 0, 0, 0)]

    def test_a_feature_can_combine_facts_that_say_nothing_alone(self):
        facts = np.array(list(product([0, 1], [0, 1])) * 20, np.int32)
        differ = facts[:, 0] != facts[:, 1]
        ranker = Ranker(["a", "b"], ["a+b"])
        ranker.fit_yes_or_no(ranker.features(facts), differ)
        assert ranker.decide(facts, np.arange(80)).tolist() == differ.tolist()
