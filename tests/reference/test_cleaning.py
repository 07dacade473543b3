import json

import numpy as np
import pytest
from sklearn.ensemble import HistGradientBoostingClassifier

from harness.protocol import Example
from impls.reference._learning.boosting import grow
from impls.reference.clean.density import main_text
from impls.reference.clean.learned import Learned
from impls.reference.clean.markup import visible_text

PROSE = "<p>" + "Bread needs flour, water, salt and time, and the last of these matters most. " * 4 + "</p>"
ASIDE = "Village ovens were shared, and each family marked its loaves before baking."


@pytest.mark.parametrize("clean", [visible_text, main_text])
def test_ruby_readings_are_left_out(clean):
    page = "<p><ruby>図書館<rp>(</rp><rt>としょかん</rt><rp>)</rp></ruby>で<ruby>本<rt>ほん</ruby>を読む。</p>"
    assert clean(page) == "図書館で本を読む。"


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("图书馆\n今年开放，\r\n   孩子们<b>都\n</b>来。", "图书馆今年开放，孩子们都来。"),
        ("他说\n“好”\n就走了", "他说“好”就走了"),
        ("图书馆 今年 in\nspring\n开放", "图书馆 今年 in spring 开放"),
        ("도서관\n개관", "도서관 개관"),
        ("图书<br>\n馆", "图书\n馆"),
    ],
)
def test_a_wrapped_line_gets_a_space_only_in_a_script_that_has_them(source, shown):
    assert visible_text(f"<p>{source}</p>") == shown


def test_short_chinese_paragraphs_count_as_prose():
    lines = ["山村的图书馆今年春天重新开放了。", "孩子们放学以后都喜欢到那里看书。"]
    page = f"<div><a href=/>首页</a></div><div><p>{lines[0]}</p><p>{lines[1]}</p></div><div>版权所有</div>"
    assert main_text(page) == "\n\n".join(lines)


@pytest.mark.parametrize(
    ("part", "is_kept"),
    [
        ('<section id="social-history"><h2>Social history</h2><p>{}</p></section>', True),
        ('<div class="section" id="related-work"><h2>2. Related Work</h2><p>{}</p></div>', True),
        ('<h2 id="the-method">The method</h2><section id="cookies"><h2>Cookies</h2><p>{}</p></section>', True),
        ('<section id="cookies"><h2>Cookies</h2><p>{}</p></section>', False),
        ('<section id="related-posts"><h2>Related posts</h2><p>{}</p></section>', False),
        ('<section id="related-work"><h2>Related work</h2><p>{}<a>' + "link " * 9 + "</a></p></section>", False),
        ('<section id="social-history" class="sidebar"><h2>Social history</h2><p>{}</p></section>', False),
        ('<section id="social-box"><h2>Follow us</h2><p>{}</p></section>', False),
    ],
)
def test_a_section_named_after_its_heading_is_not_boilerplate(part, is_kept):
    assert (ASIDE in main_text(f"<main>{PROSE}{part.format(ASIDE)}{PROSE}</main>")) is is_kept


def listing(number):
    """A page whose main text is a list of links, beside prose that is not wanted: the opposite of an article."""
    items = [f"Lot {number}{item} oak table with six chairs" for item in range(3 + number % 4)]
    links = "".join(f"<li class=lot><a href=/>{item}</a></li>" for item in items)
    return Example(f"<div class=terms>{PROSE}</div><ul class=lots>{links}</ul>", "\n\n".join(items))


@pytest.fixture(scope="module")
def learned():
    model = Learned()
    model.fit([listing(number) for number in range(20)])
    return model


def test_the_learner_keeps_what_its_pages_kept_where_density_would_not(learned):
    new = listing(77)
    assert "oak" not in main_text(new.input)
    assert learned.main_text(new.input) == new.target


def folded(number, hide):
    """A page of questions whose answers are hidden, beside a hidden notice that is not wanted."""
    answers = [f"Answer {number}{item}: knead it until it is smooth, and then let it rest." for item in range(3)]
    parts = "".join(hide.format("answer", answer) for answer in answers)
    return Example(f"<main>{parts}</main>{hide.format('consent', ASIDE)}", "\n\n".join(answers))


@pytest.mark.parametrize(
    "hide",
    ["<p class={} hidden>{}</p>", "<p class={} style='display: none'>{}</p>", "<noscript><p class={}>{}</noscript>"],
)
def test_hidden_text_is_read_only_by_a_learner_whose_pages_had_main_text_there(hide, learned, tmp_path):
    model, new = Learned(), folded(77, hide)
    model.fit([folded(number, hide) for number in range(70)])
    model.save(tmp_path / "model.json")
    assert Learned.load(tmp_path / "model.json").main_text(new.input) == new.target
    assert learned.main_text(new.input) == main_text(new.input) == visible_text(new.input) == ""


def test_the_learner_gives_nothing_for_an_empty_page_and_something_for_any_other(learned):
    assert learned.predict(["", "<p> </p>", "one word"]) == ["", "", "one word"]


def test_the_learner_takes_a_single_page_that_is_all_main_text():
    model = Learned()
    model.fit([Example(f"<p>{ASIDE}</p>", ASIDE), Example("", "")])
    assert model.main_text("<p>One.</p><p>Two.</p>") == "One.\n\nTwo."


def test_a_saved_cleaner_gives_the_same_and_one_with_a_loop_is_refused(learned, tmp_path):
    learned.save(path := tmp_path / "model.json")
    assert Learned.load(path).main_text(listing(77).input) == listing(77).target
    content = json.loads(path.read_text("utf-8"))
    content["state"]["trees"][-1][0] = [0, 0]
    path.write_text(json.dumps(content), "utf-8")
    with pytest.raises(ValueError, match="trees are broken"):
        Learned.load(path)


def test_our_copy_of_boosted_trees_gives_the_probabilities_of_scikit_learn():
    rows = np.random.default_rng(0).integers(0, 9, (400, 3)).astype(float)
    labels = rows[:, 0] * rows[:, 1] % 4 > 1
    theirs = HistGradientBoostingClassifier(max_iter=15).fit(rows, labels).predict_proba(rows + 0.5)[:, 1]
    assert grow(rows, labels, np.ones(400), max_iter=15).probabilities(rows + 0.5) == pytest.approx(theirs)
