"""The figures of `encode`, on worked examples."""

import math
import random
from collections import Counter

import numpy as np
import pytest
from support import cases, conllu

from harness.data.examples import read_own, tasks_for
from harness.errors import BadOutput, InputError
from harness.metrics.inequality import gini
from harness.metrics.intervals import Bootstrap
from harness.metrics.lost_text import lost_bytes
from harness.protocol import Span
from harness.tasks._encoded import Encoded
from harness.tasks.capabilities.scoring import on_sums
from harness.tasks.encode import TASK
from harness.tasks.task import Case


def figures(examples, outputs):
    sums = TASK.counts(*np.sum(TASK.count_all(examples, outputs), axis=0, dtype=float))
    with np.errstate(all="ignore"):
        return {metric.name: float(metric.formula(sums)) for metric in TASK.metrics_for(examples)}


class Letters:
    """A token for each of a, b and the space. It deletes soft hyphens, and knows nothing else."""

    vocabulary_size, unknown_id = 4, 3

    def offsets(self, text):
        return [Span(at, at + 1) for at, each in enumerate(text) if each != "\xad"]

    def predict(self, texts):
        return [[("ab ".find(span.of(text).lower()) % 4) for span in self.offsets(text)] for text in texts]

    def decode(self, ids):
        return "".join("ab ?"[each] for each in ids)


def examined(adapter, examples):
    return [TASK.examiner(adapter)(case.input, Encoded(Letters().predict([case.input])[0])) for case in examples]


def test_a_worked_example():
    """There are 5 + 7 bytes. The cat's 3 are unknown, and the soft hyphen's 2 are deleted."""
    examples = cases("encode", "ab ab\nA猫\xadb\n")
    powers = 2 * (3 / 8) ** 2.5 + 2 * (1 / 8) ** 2.5
    assert figures(examples, examined(Letters(), examples)) == pytest.approx(
        {
            "tokens": 8,
            "bytes_per_token": 12 / (8 + 5),
            "tokens_per_word": 8 / 3,
            "lost_share": 100 * 5 / 12,
            "unknown_share": 100 * 3 / 12,
            "round_trip": 50,
            "renyi_efficiency": math.log(powers) / -1.5 / math.log(4),
            "vocabulary_used": 100,
        }
    )


def test_ids_alone_leave_the_rest_empty_even_beside_a_failure():
    examples = cases("encode", conllu("ab ab", "ba"))
    found = figures(examples, [examined(object(), examples)[0], None])
    assert {name for name, value in found.items() if math.isfinite(value)} == {
        "tokens",
        "bytes_per_token",
        "tokens_per_word",
        "tokens_per_gold_part",
    }
    assert "no decode" in TASK.bar({"tokens": found["tokens"]})


@pytest.mark.parametrize(
    ("text", "decoded", "lost"),
    [
        ("Straße İz ΟΔΟΣ", "straße iz οδοσ", 0),
        ("e\u0301\tﬁ 한", "é fi \u1112\u1161\u11ab", 0),
        ("don't", "don ' t", 0),
        ("कुछ", "कछ", 3),
        ("می\u200cروم", "میروم", 3),
        ("a  b\n\n", "a b", 3),
        ("aa", "a", 1),
    ],
)
def test_folding_is_not_loss_but_deleting_is(text, decoded, lost):
    assert lost_bytes(text, decoded) == lost


def test_cuts_are_scored_against_gold_words_and_one_inside_a_character_is_wrong():
    """Gold is 我|喜欢|猫. The tokens cut after 我 and after 喜, and once inside 猫, which is joined to 欢."""
    output = Encoded([1, 2, 3, 4], starts=[0, 1, 2, 3], ends=[1, 2, 4, 4])
    found = figures(cases("encode", conllu("我~ 喜欢~ 猫")), [output])
    assert (found["boundary_precision"], found["boundary_recall"]) == pytest.approx((100 / 3, 50))


def test_cuts_are_scored_against_the_morphemes_that_spell_their_word():
    examples = cases("encode", "undoing\tun @@do @@ing\t110\neasily\teasy @@ly\t010\n", "table")
    outputs = [Encoded([1, 2], starts=[0, 4], ends=[4, 7]), Encoded([3, 4], starts=[0, 1], ends=[1, 6])]
    assert figures(examples, outputs)["boundary_f1"] == pytest.approx(200 / 3)


@pytest.mark.parametrize("name", ["renyi_efficiency", "vocabulary_used"])
def test_the_interval_of_a_figure_of_the_whole_text_is_as_wide_as_its_spread_over_texts(name):
    draw, size = random.Random(0), 3000
    weights = np.cumsum(1 / np.arange(1, size + 1)).tolist()

    def text():
        return [draw.choices(range(size), cum_weights=weights, k=draw.randint(3, 17)) for _ in range(150)]

    def exact(lines):
        counts = np.array(list(Counter(each for line in lines for each in line).values()))
        entropy = np.log(((counts / counts.sum()) ** 2.5).sum()) / -1.5
        return entropy / np.log(size) if name == "renyi_efficiency" else 100 * len(counts) / size

    lines = text()
    counts = TASK.count_all([Case("x", None, "a", 1)] * 150, [Encoded(ids, vocabulary_size=size) for ids in lines])
    [metric] = (each for each in TASK.metrics if each.name == name)
    value, low, high = Bootstrap(np.array(counts, float), 0).estimate(lambda sums: on_sums(TASK, metric, sums))
    assert value == pytest.approx(exact(lines))
    assert 0.8 < (high - low) / (2 * 1.96 * np.std([exact(text()) for _ in range(200)])) < 1.5


def test_gini_of_one_who_has_it_all():
    assert gini(np.array([0.0, 0, 0, 8])) == 0.75


@pytest.mark.parametrize("output", [["a"], [1.5], [True], "12", None])
def test_only_ids_are_an_output(output):
    with pytest.raises(BadOutput, match="token ids"):
        TASK.check("a", output)


@pytest.mark.parametrize(
    ("name", "content", "texts"),
    [
        ("a.txt", "\ufeff  ﬁn  x \r\n\r\n \t\r\nlast", ["  ﬁn  x ", " \t", "last"]),
        ("words.txt", "The\tDET\ncat\tNOUN\n\nIt\tPRON\n", ["The\tDET", "cat\tNOUN", "It\tPRON"]),
        ("page.html", "<html>\n <p>a</p>\n", ["<html>", " <p>a</p>"]),
        ("code.lisp", "((a b) c)\n", ["((a b) c)"]),
        ("a.json", '{"text": "a"}\n', ['{"text": "a"}']),
        ("a.jsonl", '{"id": 1, "text": " a\\n\\nb"}\n', [" a\n\nb"]),
        ("a.csv", 'id,text\n1,"a, b"\n2,c d\n', ["a, b", "c d"]),
    ],
)
def test_any_file_is_read_as_it_is(tmp_path, name, content, texts):
    (tmp_path / name).write_bytes(content.encode())
    assert [case.input for case in read_own(TASK, tmp_path / name, None).cases] == texts


def test_a_row_without_its_text_is_named(tmp_path):
    (tmp_path / "a.jsonl").write_text('{"text": "a"}\n{"id": 2}\n')
    with pytest.raises(InputError, match=r"a\.jsonl:2: expected text"):
        read_own(TASK, tmp_path / "a.jsonl", None)


def test_it_runs_on_a_file_only_when_named(tmp_path):
    (tmp_path / "a.conllu").write_text(conllu("a b"))
    chosen = {task.name for task in tasks_for(tmp_path / "a.conllu", None)}
    assert "subwords" in chosen
    assert "encode" not in chosen
