"""No figure depends on the script that a text is written in."""

import json
import random
from itertools import pairwise

import pytest
from support import cases, scores

from harness.formats.files import TextFile
from harness.protocol import Span
from harness.tasks import all_tasks, get_task
from harness.tasks._word_by_word import words_of
from harness.tasks.mistakes.segments import sentence_mistakes, token_mistakes
from harness.tasks.task import Case

CONSONANTS, VOWELS = "bdgklmnprs", "aeiou"
SCRIPTS = {"Cyrillic": "бдгклмнпрсаеиоу", "Greek": "βδγκλμνπρσαειου", "Devanagari": "बदगकलमनपरसाेिोु"}


class Writer:
    """Draws the same words for one seed, letter for letter, in any script."""

    def __init__(self, letters, seed, has_case):
        self.draw, self.has_case = random.Random(seed), has_case
        self.table = str.maketrans(CONSONANTS + VOWELS, letters)
        self.stems = [self.syllable() + self.syllable() for _ in range(12)]
        self.endings = ["", self.syllable(), self.syllable() + "s".translate(self.table)]
        self.sentences = [[self.word() for _ in range(self.draw.randint(5, 9))] for _ in range(12)]

    def syllable(self):
        return (self.draw.choice(CONSONANTS) + self.draw.choice(VOWELS)).translate(self.table)

    def word(self):
        """A form and its lemma."""
        stem = self.draw.choice(self.stems)
        return self.cased(stem + self.draw.choice(self.endings)), stem

    def cased(self, word):
        change = self.draw.choice([str, str, str.capitalize, str.upper])
        return change(word) if self.has_case else word

    def spoil(self, word):
        """Sometimes another vowel, which in Devanagari changes only a sign."""
        other = word[0] + self.draw.choice(VOWELS).translate(self.table) + word[2:]
        return self.cased(self.draw.choice([word, word, other]))

    def cut(self, text):
        cuts = sorted({0, len(text), *self.draw.sample(range(len(text)), 2)})
        return [text[start:end] for start, end in pairwise(cuts)]

    def conllu(self, spoil=str):
        lines = []
        for sentence in self.sentences:
            for number, (form, lemma) in enumerate([*sentence, (".", ".")], start=1):
                tag = "PUNCT" if form == "." else self.draw.choice(["DET", "NOUN"])
                misc = self.draw.choice(["_", "_", f"CorrectForm={lemma}"])
                cells = [number, form, lemma if form == "." else spoil(lemma), tag, *"_____", misc]
                lines.append("\t".join(map(str, cells)))
            lines.append("")
        return "\n".join(lines) + "\n"

    def texts(self):
        return [" ".join(form for form, _ in sentence) for sentence in self.sentences]

    def tree(self, words):
        if len(words) == 1:
            return f"({self.draw.choice(['NN', 'VB'])} {words[0]})"
        middle = self.draw.randrange(1, len(words))
        return f"({self.draw.choice(['NP', 'VP'])} {self.tree(words[:middle])} {self.tree(words[middle:])})"

    def files(self, format):
        if format == "pages":
            return {f"{n}.{end}": text for n, text in enumerate(self.texts()) for end in ("html", "txt")}
        if format == "collection":
            documents = (json.dumps({"id": stem, "text": stem}) for stem in sorted(set(self.stems)))
            queries = (f"{n}\t{text}" for n, text in enumerate(self.texts()))
            qrels = (f"{n} 0 {stem} 1" for n, sentence in enumerate(self.sentences) for _, stem in sentence)
            return {"docs.jsonl": "\n".join(documents), "queries.tsv": "\n".join(queries), "qrels": "\n".join(qrels)}
        messages = ("".join(f"{form}\t{self.spoil(form)}\n" for form, _ in each) for each in self.sentences)
        texts = {
            "conllu": self.conllu(),
            "table": "".join(f"{a}{b}\t{a}+{b}\n" for a, b in zip(self.stems, reversed(self.stems), strict=True)),
            "trees": "\n".join(self.tree(text.split()) for text in self.texts()),
            "messages": "\n".join(messages),
        }
        return {"gold": texts[format]}


OUTPUTS = {
    "clean": lambda w, case: " ".join([*case.gold.split()[:-1], w.spoil(case.gold.split()[-1])]),
    "sentences": lambda w, case: [
        *w.cut(case.gold[0].of(case.input)),
        *(each.of(case.input) for each in case.gold[1:]),
    ],
    "tokens": lambda w, case: [token for part in w.cut(case.input) for token in part.split()],
    "compounds": lambda w, case: w.cut(case.input),
    "subwords": lambda w, case: w.cut(case.input),
    "stems": lambda w, case: case.input[: w.draw.choice([2, 4, 4])],
    "lemmas": lambda w, case: [w.spoil(lemma) for lemma in case.gold],
    "spelling": lambda w, case: [w.spoil(case.gold), case.input.word],
    "normalise": lambda w, case: [w.spoil(form) for form in case.gold],
    "stopwords": lambda w, case: [w.cased(word) for word in case.input if w.draw.random() < 0.5],
    "retrieval": lambda w, case: list(dict.fromkeys(w.draw.sample(w.stems, 6))),
    "lm": lambda w, case: [-w.draw.random() for _ in range(len(case.input) + 1)],
    "parse": lambda w, case: w.tree(case.input),
    "pipeline": lambda w, case: w.conllu(w.spoil),
}


def figures_in(task, writer):
    format = "conllu" if "conllu" in task.formats else task.formats[0]
    examples = list(task.read(format, [TextFile(*each) for each in writer.files(format).items()]))
    if task.name == "stems":  # its words come in alphabetical order, which is the one thing that may differ
        to_latin = {letter: latin for latin, letter in writer.table.items()} | {ord("ς"): ord("s")}
        examples.sort(key=lambda case: case.input.translate(to_latin))
    outputs = [OUTPUTS[task.name](writer, case) for case in examples]
    return scores(task.name, examples, outputs) | {"examples": len(examples), "size": sum(map(task.size, examples))}


@pytest.mark.parametrize("script", SCRIPTS)
@pytest.mark.parametrize(  # `encode` counts bytes, and is there to show what a script costs
    "task", [task for task in all_tasks() if task.name != "encode"], ids=lambda task: task.name
)
def test_another_script_changes_no_figure(task, script):
    for seed in range(3):
        has_case = script != "Devanagari"
        latin, other = (
            figures_in(task, Writer(each, seed, has_case)) for each in (CONSONANTS + VOWELS, SCRIPTS[script])
        )
        assert any(0 < latin.get(metric.name, 0) < 100 for metric in task.metrics)
        assert other == pytest.approx(latin, nan_ok=True)


def test_a_chinese_clause_is_not_one_word():
    """The gold text has 10 characters and so 7 4-grams. Without its fifth, it has 6, of which 3 are right."""
    page = [Case("", "山村的图书馆，重新开放。", "a", 1)]
    assert scores("clean", page, ["山村的 图书馆重新开放"])["f1"] == 100
    found = scores("clean", page, ["山村的图馆，重新开放。"])
    assert (found["precision"], found["recall"]) == pytest.approx((100 * 3 / 6, 100 * 3 / 7))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("बच्चे किताबें पढ़ते हैं।", "बच्चे किताबें पढ़ते हैं ।"),
        ("(வீடு), ที่นี่ 图书馆。", "( வீடு ), ที่นี่ 图书馆 。"),
        ("भा.ज.पा. nice❤️", "भा.ज.पा. nice ❤️"),
    ],
)
def test_apply_keeps_words_whole(text, words):
    assert words_of(text) == tuple(words.split())


def test_every_hindi_word_gets_to_a_speller():
    found = get_task("spelling").inputs_in("बच्चे 12 किताबें पढ़ते हैं।")
    assert [written.word for _, written in found] == ["बच्चे", "किताबें", "पढ़ते", "हैं"]


def test_ss_for_a_sharp_s_is_a_misspelling_and_a_decomposed_accent_is_not():
    words = cases("spelling", "Strasse\tStraße\ncafe\tcafé\n")
    assert [scores("spelling", [words[0]], [each])["accuracy"] for each in ("Strasse", "straße")] == [0, 100]
    assert scores("spelling", [words[1]], ["cafe\N{COMBINING ACUTE ACCENT}"])["accuracy"] == 100


def test_a_kept_word_may_be_lowered_as_in_turkish():
    assert get_task("stopwords").check(("IRMAK", "ve", "İzmir"), ["ırmak", "izmir"]) == [False, True, False]


@pytest.mark.parametrize(
    ("first", "rest", "kind"),
    [
        ("वह आया।", " हम गए।", "other"),
        ("वह आया", " हम गए।", "no final punctuation"),
        ("他来了。", "我走了。", "other"),
        ("他说「好。」", "我走了。", "quote or bracket"),
        ("Он пришёл.", " мы ушли.", "lower-case start"),
    ],
)
def test_kinds_of_missed_boundaries(first, rest, kind):
    text = first + rest
    gold = [Span(0, len(first)), Span(len(text) - len(rest.lstrip()), len(text))]
    assert [each.kind for each in sentence_mistakes(text, gold, [Span(0, len(text))])] == [f"{kind} (missed boundary)"]


@pytest.mark.parametrize(("text", "kind"), [("किताबें", "other"), ("माता-पिता", "hyphen"), ("डॉ.", "abbreviation")])
def test_a_vowel_sign_is_not_punctuation(text, kind):
    assert token_mistakes(text, [Span(0, len(text))], [Span(0, 2), Span(2, len(text))])[0].kind == kind
