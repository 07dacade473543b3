import io
import json

import pytest
from support import STARTER, cli, conllu, figures, statuses, write
from udtools.udeval import evaluate, load_conllu

import nlpbench
from harness.formats.files import read_file
from harness.tasks import get_task

pytestmark = pytest.mark.long

TEXT = (
    "You can't find Mr. Nobody N. in New York City. Since 22/11/1996, the only way is at mr_nobody@gmail.com "
    "(or at his website: www.mr_nobody.com)."
)
MAIL, SITE = "mr_nobody@gmail.com", "www.mr_nobody.com"
TOOLKIT = {
    "rough": TEXT,
    "dirty": f"You can't find Mr. Nobody N. in New York City . Since 22/11/1996 , the only way is at {MAIL} "
    f"( or at his website : {SITE} ) .",
    "clean": f"you cannot find mr. nobody n. in new+york+city since 22/11/1996 the only way is at {MAIL} "
    f"or at his website {SITE}",
    "stemmed": f"you cannot find mr. nobodi n. in new+york+c sinc 22/11/1996 the onli wai i at {MAIL} "
    f"or at hi websit {SITE}",
    "pruned": f"cannot find mr. nobody n. new+york+city since 22/11/1996 way {MAIL} website {SITE}",
}


def pipeline(*stages):
    return write("mine.toml", "".join(f"[[stage]]\n{stage.replace('; ', chr(10))}\n" for stage in stages))


@pytest.mark.parametrize("output", TOOLKIT)
def test_the_toolkits_five_kinds_of_token(output):
    frame = nlpbench.apply("toolkit", TEXT, output=output)
    assert list(frame.text) == [word.replace("+", " ") for word in TOOLKIT[output].split()]
    assert set(frame.sentence) == {1, 2}


def test_ours_a_peers_and_the_users_own_stages_chain(here):
    write("sub/shout.py", "def shout(word):\n    return word.upper()\n")
    write("sub/forms.tsv", "word\tform\nkitty\tcat\n")
    file = pipeline(
        'task = "clean"; impl = "ref/markup"',
        'task = "sentences"',
        'task = "tokens"; impl = "nltk/toktok"',
        'task = "normalise"; impl = "ref/rules:steps=case+punctuation,lexicon=forms.tsv"',
        'task = "stopwords"',
        'task = "stems"; impl = "shout.py:shout"',
    ).rename("sub/mine.toml")
    done = cli("apply", file, write("page.html", "<p>The kitty sat. It was <b>late</b>!</p><p>Bye</p>"))
    assert done.stdout == "CAT SAT\nLATE\nBYE\n"


def test_offsets_and_lines_are_those_of_the_input():
    text = "Title\n\nThe geese\nflew. They  didn't stop.\n"
    records = [json.loads(line) for line in cli("apply", "rules", "--format", "jsonl", input=text).stdout.splitlines()]
    assert [record["line"] for record in records] == [1, 3, 4]
    found = [(each["text"], text[each["start"] : each["end"]]) for each in records[2]["pieces"]]
    assert found == [("they", "They"), ("do", "did"), ("not", "n't"), ("stop", "stop"), (".", ".")]


@pytest.mark.parametrize(
    ("stages", "message"),
    [
        (['task = "tokens"; imp = "ref/rules"'], r"mine.toml:3: There is no key 'imp'. Did you mean impl"),
        (
            ['task = "stems"', 'task = "tokens"'],
            r"mine.toml:3: stage 2 \(tokens\): tokens is out of order.*follow stems",
        ),
        (['task = "stems"', 'task = "lemmas"'], "lemmas is out of order"),
        (['task = "token"'], "no task for a stage called 'token'"),
        (['task = "tokens"; impl = "ref/porter"'], "no implementation of tokens called 'ref/porter'"),
        (['task = "tokens"; after = "later"'], "no earlier stage called 'later'"),
        (['task = "tokens"; train = "absent.conllu"'], "no file absent.conllu"),
    ],
)
def test_a_bad_file_is_refused_before_any_work(here, stages, message):
    file = pipeline(*stages)
    with pytest.raises(nlpbench.InputError, match=message):
        nlpbench.apply(file, "")
    with pytest.raises(nlpbench.InputError, match=message):
        nlpbench.run("pipeline", impls="mine.toml", out="out")
    assert not (here / "out").exists()


def test_a_failing_stage_is_named_with_its_line(here):
    write("fussy.py", "def stem(word):\n    return {'fine': 'fine'}[word]\n")
    with pytest.raises(nlpbench.JobError, match="text:3: the stage stems failed: KeyError: 'odd'"):
        nlpbench.apply(pipeline('task = "stems"; impl = "fussy.py:stem"'), "fine\n\nodd\n\nfine")


def test_a_stage_learns_from_the_benchmark_and_a_missing_model_is_unavailable(here):
    pipeline('task = "sentences"', 'task = "tokens"; impl = "ref/boundaries"')
    specs = ["mine.toml", "mine.toml:tokens=none", "mine.toml:sentences=spacy/senter:model=absent"]
    frame = nlpbench.run("pipeline", impls=specs, out="out")
    assert list(statuses(frame).values()) == ["ok", "ok", "unavailable"]
    assert figures(frame, "f1")[specs[0]] > 95 > figures(frame, "f1")[specs[1]]
    assert "| mine.toml | trained here |" in nlpbench.report("out")


def udtools_scores(gold, predicted):
    def load(text):
        rows = [line.split("\t") for line in text.split("\n")]
        flat = ([*row[:6], str(int(row[0] != "1")), "dep", "_", row[9]] if len(row) == 10 else row for row in rows)
        return load_conllu(io.StringIO("\n".join(map("\t".join, flat))), "", {})

    found = evaluate(load(gold), load_conllu(io.StringIO(predicted), "", {}))
    names = {"f1": "Words", "lemma_f1": "Lemmas", "sentence_f1": "Sentences", "token_f1": "Tokens"}
    return {ours: 100 * found[theirs].f1 for ours, theirs in names.items()}


def assert_scored_as_by_udtools(gold, name, output):
    documents = get_task("pipeline").read("conllu", [read_file(gold)])
    text = "\n\n".join(case.input for case in documents)
    predicted = cli("apply", name, "--output", output, "--format", "conllu", input=text).stdout
    expected = udtools_scores(gold.read_text("utf-8"), predicted)
    scored = nlpbench.score("pipeline", gold, write("predicted.conllu", predicted))
    for frame in (scored, nlpbench.run("pipeline", test=gold, impls=f"{name}.toml:output={output}")):
        assert frame.set_index("metric").value[list(expected)].to_dict() == pytest.approx(expected)


@pytest.mark.parametrize(("name", "output"), [("rules", "lemmas"), ("toolkit", "stemmed")])
def test_raw_text_scores_equal_udtools(here, name, output):
    assert_scored_as_by_udtools(STARTER / "english-test.conllu", name, output)


def test_raw_text_scores_equal_udtools_on_a_real_treebank(here, corpora):
    assert_scored_as_by_udtools(corpora / "ud-ewt/en_ewt-ud-dev.conllu", "rules", "lemmas")


def test_multiword_tokens_on_both_sides_are_aligned_as_by_udtools(here):
    def conllu(*rows):
        return (
            "".join(
                f"{number}\t{form}\t{form}\t_\t_\t_\t{int(number != '1')}\tdep\t_\t_\n"
                for number, form in map(str.split, rows)
            )
            + "\n"
        )

    gold = conllu("1 geh", "2-3 zum", "2 zu", "3 dem", "4-5 ins", "4 in", "5 das", "6 Haus")
    predicted = conllu("1-3 gehzum", "1 geh", "2 zu", "3 der", "4 in", "5 s", "6 Haus")
    frame = nlpbench.score("pipeline", write("gold.conllu", gold), write("out.conllu", predicted))
    expected = udtools_scores(gold, predicted)
    assert frame.set_index("metric").value[list(expected)].to_dict() == pytest.approx(expected)


def test_ablation_shows_what_stemming_is_worth(here):
    nouns = "cat dog bird horse goat frog crab seal mole wasp".split()
    write("mine/docs.tsv", "".join(f"{noun}\tThe {noun}s are here\n" for noun in nouns))
    write("mine/queries.tsv", "".join(f"q{noun}\t{noun}\n" for noun in nouns))
    write("mine/qrels.txt", "".join(f"q{noun} 0 {noun} 1\n" for noun in nouns))
    pipeline('task = "stopwords"', 'task = "stems"; alternatives = ["lemmas ref/rules"]')
    frame = nlpbench.ablate("mine.toml", test="mine", stages="stems")
    assert list(frame.change) == ["as written", "dropped", "lemmas ref/rules"]
    assert (list(frame["map"]), list(frame.vocabulary_size)) == ([1, 0, 1], [10, 10, 10])
    assert list(frame.verdict[1:]) == ["worse", "tied"]
    assert frame.p[1] == 2 / 2**10
    assert "stems: dropped" in cli("ablate", "mine.toml", "--test", "mine", "--stage", "stems").stdout


def test_a_learned_pipeline_runs_on_a_treebank_without_lemmas(here):
    gold = write("gold.conllu", conllu("We left~ .", "They stayed~ .") * 10)
    frame = nlpbench.run("pipeline", train=gold, test=gold, impls="ref/best", lang="en")
    assert figures(frame, "f1") == {"ref/best": 100}
