"""Who the scorecard names, on runs whose figures are written down."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_runs import benchmark, row

from harness.analysis.picks import is_users, learned_alike, picks_of
from harness.analysis.scorecard import entries
from harness.results.record import MetricInfo, Signature

WORSE, TIED = {"p_holm": 0.001}, {"p_holm": 0.4}


def named(*rows, **fields):
    """The most accurate, the pick for speed, and the rival."""
    picks = picks_of(benchmark("news", *rows, **fields))
    return [each and each.impl for each in (picks.best, picks.quick, picks.rival)]


def test_the_pick_for_speed_is_the_fastest_that_is_tied_or_close_and_no_baseline():
    rows = [
        row("ref/best", 90, 100),
        row("lib/other-job", 89.9, 9000, is_baseline=True, **TIED),
        row("lib/close", 89.2, 400, **WORSE),  # 1% of 90 is 0.9
        row("lib/far", 89, 5000, **WORSE),
    ]
    assert named(*rows) == ["ref/best", "lib/close", "lib/close"]
    assert named(*rows, row("ref/noisy", 80, 800, **TIED))[1] == "ref/noisy"


@pytest.mark.parametrize(
    ("better", "best", "close", "far"), [("lower", 200, 201.9, 202.1), ("higher", 0.3, 0.2971, 0.2969)]
)
def test_close_is_a_share_of_the_best_on_any_scale(better, best, close, far):
    rows = row("ref/a", best, 100), row("lib/close", close, 200, **WORSE), row("lib/far", far, 900, **WORSE)
    assert named(*rows, metrics=[MetricInfo("accuracy", "", better, 2)]) == ["ref/a", "lib/close", "lib/close"]


def test_a_row_that_does_worse_than_doing_nothing_is_not_close():
    rows = row("ref/a", 99.5, 100), row("lib/harmful", 99.1, 900, **WORSE)
    assert named(*rows)[1] == "lib/harmful"
    assert named(*rows, row("ref/unchanged", 99.3, 9000, is_floor=True, **WORSE))[1] == "ref/a"


def test_no_accuracy_is_given_up_for_a_speed_that_is_within_the_noise():
    picks = picks_of(benchmark("news", row("ref/a", 90, 100), row("lib/b", 89.5, 104, **WORSE)))
    assert (picks.quick.impl, [each.impl for each in picks.as_quick]) == ("ref/a", ["lib/b"])


def test_speeds_from_two_hosts_give_no_pick():
    assert named(row("ref/a", 90, 100, host="one"), row("lib/b", 90, 900, host="two"))[1] is None


def test_a_row_that_cannot_win_is_not_named():
    rows = row("lib/lossy", 99, 900, barred="loses text"), row("ref/a", 90, 100), row("lib/b", 50, 100, **WORSE)
    assert named(*rows) == ["ref/a", "ref/a", "lib/b"]


@pytest.mark.parametrize(
    ("ours", "wins"),
    [
        (row("ref/a", 80, **WORSE), True),
        (row("ref/a", "error"), True),
        (row("ref/a", 99, barred="loses text"), True),
        (row("ref/a", 80, **TIED), False),
        (row("ref/a", 90), False),
        (row("ref/a", 80), False),
    ],
    ids=["behind", "failed", "barred", "tied", "equal", "untested"],
)
def test_a_rival_wins_only_if_ours_is_shown_to_be_behind(ours, wins):
    assert picks_of(benchmark("news", row("lib/b", 90), ours)).rival_wins == wins


def test_the_rival_is_a_rival_to_the_user_or_else_to_us_or_else_to_the_leading_library():
    ours, library, other = row("ref/a", 95), row("lib/b", 90, **WORSE), row("other/c", 70, **WORSE)
    mine, old = row("mine.py:new", 80, **WORSE), row("mine.py:old", 60, **WORSE)
    assert named(ours, library, mine)[2] == "ref/a"
    assert named(ours, library, other)[2] == "lib/b"
    assert named(library, row("lib/c", 85, **WORSE), other)[2] == "other/c"
    assert named(mine, old)[2] == "mine.py:old"
    assert named(ours, row("ref/b", 90, **WORSE))[2] is None


def test_the_users_rows_are_told_by_their_names():
    users = ["mine.py:split", "src/mine.py:split", "my.module:Splitter", "cmd:bin/split", "a/b.toml", "new"]
    built_in = ["ref/rules", "nltk/punkt-pretrained", "ref/gaps@train=ud-ewt", "ref/pretrained:model=a/b.c"]
    assert [name for name in users + built_in if is_users(row(name, 1))] == users


def test_rows_are_alike_only_if_they_learned_from_the_same_data():
    kinds = [
        {},
        {"learned": True},
        {"learned": True, "learned_from": "law"},
        {"learned": True, "sweep": {"train": "100"}},
        {"pretrained_on": "books"},
        {"pretrained_on": "the web"},
    ]
    for one in kinds:
        for other in kinds:
            assert learned_alike(row("ref/a", 1, **one), row("lib/b", 2, **other)) == (one is other)


def test_tokenisers_are_alike_if_they_run_the_same_model_from_whichever_file():
    def running(model, file):
        rest = {"data": "", "split": "", "train": None, "libraries": {}, "source": "", "metric_version": 1, "seed": 0}
        return row("lib/a", 1, signature=Signature(options={"model": model, "model_sha256": file}, **rest))

    assert learned_alike(running("t5", "json"), running("t5", "spiece"))
    assert not learned_alike(running("t5", "json"), running("gpt2", "other"))


ROWS = st.tuples(st.sampled_from([50, 89.5, 90]), st.sampled_from([None, 100, 103, 500]), *[st.booleans()] * 3)


@settings(derandomize=True, max_examples=150)
@given(st.lists(ROWS, min_size=1, max_size=5))
def test_nothing_that_qualifies_is_clearly_faster_than_the_pick(table):
    rows = [
        row(f"{'ref' if is_ours else 'lib'}/r{at}", score, speed, is_baseline=is_baseline, p_holm=0.4 if tied else 0.01)
        for at, (score, speed, is_ours, is_baseline, tied) in enumerate(table)
    ]
    top = max(score for score, *_ in table)
    speeds = {
        each.impl: speed
        for each, (score, speed, _, is_baseline, tied) in zip(rows, table, strict=True)
        if speed and not is_baseline and (tied or score >= 0.99 * top)
    }
    _, quick, _ = named(*rows)
    assert speeds[quick] > max(speeds.values()) / 1.05 if speeds else quick is None


def across():
    ours, theirs = row("ref/a", 95, learned=True), row("lib/b", 80, **WORSE)
    return [
        benchmark("law", row("lib/b", 90), row("ref/a", 70, learned=True, **WORSE)),
        benchmark("news", ours, theirs, is_home=True),
        benchmark("news, again", row("lib/b", 99), sheet="news", size=5),
        benchmark("chat", row("lib/b", 90), row("ref/a@train=news", 89, **TIED)),
        benchmark("code", ours, theirs),
        benchmark("wiki", row("ref/other", 99), row("ref/a", 90, **WORSE)),
        benchmark("mail", row("lib/b", 90), row("ref/a", 70, learned=True, **WORSE)),
        benchmark("lost", row("ref/a", "unavailable"), size=0),
    ]


def test_a_task_has_one_line_at_home_which_says_who_is_best_on_each_other_dataset():
    [entry] = entries(across())
    assert entry.benchmark.dataset == "news"
    assert [(each.outcome, each.winner and each.winner.impl, each.datasets) for each in entry.elsewhere] == [
        ("rival wins", "lib/b", ["law", "mail"]),
        ("another wins", "ref/other", ["wiki"]),
        ("tied", None, ["chat"]),
        ("same", None, ["code"]),
        ("no figures", None, ["lost"]),
    ]
    assert entry.elsewhere[0].is_unlike


def test_with_room_each_dataset_has_a_line():
    assert [len(entries(across(), room)) for room in (6, 7)] == [1, 7]


def test_a_home_without_figures_gives_way():
    [entry] = entries([benchmark("news", row("ref/a", "error"), is_home=True), benchmark("law", row("ref/a", 90))])
    assert (entry.benchmark.dataset, entry.elsewhere[0].datasets) == ("law", ["news"])
