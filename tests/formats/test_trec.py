"""Judgements and runs mean what they mean to `trec_eval -c`."""

import random

import pytest
import pytrec_eval
from support import figures, write

import nlpbench
from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.trec import read_documents
from harness.tasks import get_task

pytestmark = pytest.mark.usefixtures("here")

QRELS = "q1 0 d1 1\nq1 0 d2 0\nq2 0 d3 1\nq2 0 d4 -2\n"
RUN = "q1 Q0 d2 1 2.0 r\nq1 Q0 d1 2 1.0 r\nq2 Q0 d3 1 2.0 r\nq2 Q0 d4 2 1.0 r\n"


def score(qrels, run):
    return nlpbench.score("retrieval", write("gold.txt", qrels), write("mine", run))


def mean_average_precision(qrels, run):
    return figures(score(qrels, run), "map")["mine"]


@pytest.mark.parametrize("seed", range(3))
def test_files_score_as_in_trec_eval(seed):
    """With ties, near ties, negative grades, a deep ranking, and queries that only one of the files has."""
    draw, documents = random.Random(seed), [f"{start}{number}" for start in ("d", "D", "é,") for number in range(400)]
    grades = {str(n): {each: draw.randint(-1, 3) for each in draw.sample(documents, 30 * n)} for n in range(1, 12)}
    values = [1.0, 1.00000001, 1.5, -2.0, 1e-9, 0.0, 16777216.0, 16777217.0]
    depths = {str(n): 1200 if n == 5 else draw.randint(1, 60) for n in range(3, 14)}
    run = {query: {each: draw.choice(values) for each in draw.sample(documents, n)} for query, n in depths.items()}
    rows = [f"{query} 0 {each} 1 {value} r more\n" for query in run for each, value in run[query].items()]
    draw.shuffle(rows)
    qrels = "".join(f"{query} 0 {each} {grade}\n" for query in grades for each, grade in grades[query].items())
    ours = score(qrels, "".join(rows))
    theirs = pytrec_eval.RelevanceEvaluator(grades, {"map", "ndcg_cut_10", "P_10"}).evaluate(run)
    for metric, name in {"map": "map", "ndcg_10": "ndcg_cut_10", "p_10": "P_10"}.items():
        assert figures(ours, metric)["mine"] == pytest.approx(sum(each[name] for each in theirs.values()) / len(grades))


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (RUN.replace("Q0", "0"), 0.75),
        (RUN.replace(" r\n", " r and more\n"), 0.75),
        ("# my run\n\n" + RUN.replace(" ", "\t"), 0.75),
        ("qid,iter,docno,rank,score,tag\n" + RUN.replace(" ", ","), 0.75),
        ("q1 0 d1 1 2.0 r\nq2 0 d3 1 2.0 r\n", 1),
        ("d2 d1\nd3\n", 0.75),
    ],
)
def test_a_run_in_any_layout(run, expected):
    assert mean_average_precision(QRELS, run) == expected


def test_whole_numbers_may_be_a_run_or_a_ranking_a_line():
    assert mean_average_precision("1 0 7 1\n2 0 8 1\n", "1 0 7 1 9 0\n2 0 8 1 9 0\n") == 1
    assert mean_average_precision("1 0 7 1\n2 0 8 1\n", "1 7 3 4 5 6\n2 8 3 4 5 9\n") == 0.5


@pytest.mark.parametrize(
    ("qrels", "run", "message"),
    [
        (QRELS, RUN.replace("1.0", "nan"), "mine:2: the score 'nan' is not a number"),
        (QRELS, RUN.replace("1.0", "1,5"), "mine:2: the score '1,5' is not a number"),
        (QRELS, RUN + "q1 Q0 d1 3 0.5 r\n", "mine:5: the document 'd1' is ranked twice"),
        (QRELS, RUN.replace(" r\n", "\n"), "mine:1: expected a query, Q0"),
        (QRELS, RUN.replace("q", ""), "none of the run's 2 query ids matches"),
        (QRELS + "q1 0 d1 0\n", RUN, r"gold.txt:5: .* conflicts with the grade 1 at gold.txt:1"),
        (QRELS + "q2 0 5\n", RUN, "gold.txt:5: expected 4 columns"),
        (RUN, QRELS, "gold.txt:1: expected a query id"),
    ],
)
def test_what_has_no_one_meaning_is_refused(qrels, run, message):
    with pytest.raises(InputError, match=message):
        score(qrels, run)


def test_it_says_how_many_query_ids_match(caplog):
    assert mean_average_precision(QRELS, RUN.replace("q2", "q9")) == 0.25
    assert "1 of the 2 judged queries match" in caplog.text
    assert "1 of the run's 2 query ids match" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "# graded\n7 0 a,b 2\n7 0 a,b 2\n",
        "7\tQ0 a,b\t2\n",
        '7,"a,b",2\n,,\n',
        "7 0 a,b 2.000e+00\n",
        "sep=;\n7;0;a,b;2.0\n",
        '{"query-id": 7, "corpus-id": "a,b", "score": 2}\n',
        '{"query": "red fish", "query_id": "7", "doc_id": "a,b", "relevance": 2}\n',
    ],
)
def test_judgements_in_any_layout(text):
    [case] = get_task("retrieval").read("collection", [TextFile("anything", text)])
    assert (case.input.id, case.gold) == ("7", {"a,b": 2})


@pytest.mark.parametrize(("topic", "judged"), [("051", "51"), ("051", "051"), ("51", "051")])
def test_leading_zeros_do_not_change_a_topic(topic, judged):
    files = [TextFile("topics", f"<top>\n<num> Number: {topic}\n<title> Topic: cats\n</top>")]
    [case] = get_task("retrieval").read("collection", [*files, TextFile("qrels", f"{judged} 0 d1 1\n")])
    assert (case.input.text, case.gold) == ("cats", {"d1": 1})
    assert mean_average_precision(f"{judged} 0 d1 1\n", f"{topic} Q0 d1 1 1 r\n") == 1


def test_padded_topics_out_of_order_are_not_numbered_by_position():
    files = [TextFile("queries.tsv", "02\tdogs\n01\tcats\n"), TextFile("qrels", "1 0 c 1\n2 0 d 1\n")]
    found = {case.input.text: case.gold for case in get_task("retrieval").read("collection", files)}
    assert found == {"cats": {"c": 1}, "dogs": {"d": 1}}


def test_one_file_of_documents_is_not_taken_for_judgements():
    assert read_documents([TextFile("docs.tsv", "d1\tcats sleep\n")]) == {"d1": "cats sleep"}


def test_documents_that_all_lack_text_are_refused():
    with pytest.raises(InputError, match="no documents with text"):
        read_documents([TextFile("docs.tsv", "id\ttext\nd1\t\nd2\t\n")])


def test_a_ranker_is_not_run_without_documents():
    class Ranker:
        def index(self, documents):
            raise AssertionError

        def predict(self, queries):
            return [[] for _ in queries]

    task = get_task("retrieval")
    with pytest.raises(InputError, match="needs documents"):
        task.with_shared(task.read_shared([TextFile("qrels", QRELS)])).share_with(Ranker())
