"""The page of a real run, in Chromium."""

import runpy
import shutil
from itertools import combinations

import pytest
from made_up_runs import benchmark, row, run_of, save
from PIL import Image
from playwright.sync_api import sync_playwright
from support import ROOT

import nlpbench
from harness.errors import InputError
from harness.report.html import render_scorecard
from harness.tasks import all_tasks

pytestmark = pytest.mark.long

SCRIPT = "<script>document.title='run'</script>"
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def whole(sentence):
    return [sentence]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    here = tmp_path_factory.mktemp("page")
    lines = [f"{SCRIPT} ok\t{SCRIPT} ok", "We can't go.\tWe ca n't go .", "Yes, now.\tYes , now .", "Fine\tFine"]
    (here / "gold.txt").write_text("\n".join(lines))
    impls = ["ref/rules", "ref/whitespace", "ref/rough", "spacy/pkuseg:model=absent", (SCRIPT, whole)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NLPBENCH_CACHE", str(here / "cache"))
        nlpbench.run("tokens", test=here / "gold.txt", impls=impls, out=here / "run")
    return here / "run"


@pytest.fixture
def chromium():
    return shutil.which("chromium") or pytest.skip("install chromium")


@pytest.fixture
def blank(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE).new_page()


@pytest.fixture
def page(blank, folder):
    events = []
    blank.on("console", lambda message: events.append(message.text))
    blank.on("pageerror", lambda error: events.append(str(error)))
    blank.on("request", lambda request: events.append(request.url))
    blank.goto(address := (folder / "report.html").as_uri())
    yield blank
    assert (events, blank.title()) == ([address], "nlpbench report")


def test_sorting_keeps_rows_without_figures_last(page, folder):
    def names():
        return page.locator(".results td:first-child").all_text_contents()

    frame = nlpbench.results(folder)
    by_speed = list(frame[frame.metric == "throughput"].sort_values("value").impl)
    page.click(".results th:has-text('throughput')")
    assert names() == [*reversed(by_speed), "spacy/pkuseg:model=absent"]
    page.click(".results th:has-text('throughput')")
    assert names() == [*by_speed, "spacy/pkuseg:model=absent"]


def test_examples_are_filtered_by_kind_row_and_text(page):
    shown = page.locator("article:visible")
    page.click(".browser summary")
    everything = shown.count()
    page.fill("[name=text]", "<SCRIPT>doc")
    assert 0 < shown.count() < everything
    assert all(SCRIPT[:11] in text for text in shown.all_text_contents())
    page.fill("[name=text]", "")
    page.select_option("[name=kind]", "clitic")
    assert shown.count() > 0
    assert all("n't" in text for text in shown.all_text_contents())
    page.select_option("[name=impl]", label="ref/rules")
    assert page.text_content("output") == f"0 of {everything}"


def test_no_labels_overlap_and_a_phone_does_not_scroll_sideways(page):
    boxes = [label.bounding_box() for label in page.locator(".label").all()]
    assert len(boxes) == 4
    assert all(abs(a["y"] - b["y"]) >= a["height"] for a, b in combinations(boxes, 2))
    page.set_viewport_size({"width": 360, "height": 700})
    page.click(".browser summary")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_report_without_excerpts_keeps_the_counts(folder):
    assert "Yes," in nlpbench.report(folder, "html")
    bare = nlpbench.report(folder, "html", excerpts=False)
    assert "Yes," not in bare
    assert "Kinds of error" in bare


def test_the_scorecard_links_to_the_detail_and_no_table_is_wider_than_the_paper(page):
    page.click(".nlpbench-scorecard a")
    assert page.inner_text(":target h2").startswith("tokens on gold.txt")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 1032, "height": 703})  # A4 on its side, within the margins
    assert page.evaluate("document.documentElement.scrollWidth") == 1032


def test_the_scorecard_of_every_task_fits_a_laptop_and_cuts_no_name_on_a_phone_or_on_paper(blank):
    rows = (
        row("ref/learned:stem=porter2,stop=true,backend=numba,smooth=both", 90, 100, learned=True),
        row("sentencepiece/unigram:split_by_script=false,vocab_size=12000", 89.5, 900, p_holm=0.3),
    )
    blank.set_content(render_scorecard(run_of(*(benchmark("news", *rows, task=task.name) for task in all_tasks()))))

    def overflowing():
        return blank.locator(".impl, td, html").evaluate_all("all => all.filter(e => e.scrollWidth > e.clientWidth)")

    blank.set_viewport_size({"width": 1366, "height": 768})
    assert blank.locator("svg").count() == len(all_tasks())
    assert blank.locator(".nlpbench-scorecard").bounding_box()["height"] < 700
    assert overflowing()
    blank.emulate_media(media="print")
    assert not overflowing()
    blank.emulate_media(media="screen")
    blank.set_viewport_size({"width": 360, "height": 700})
    assert not overflowing()


def test_a_matrix_of_nine_languages_fits_a_laptop(blank):
    blank.set_viewport_size({"width": 1366, "height": 768})
    blank.goto((ROOT / "reports" / "languages.html").as_uri())
    hidden = blank.locator(".scroll:has(.map)").evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)")
    assert set(hidden) == {0}


def test_the_scorecard_styles_nothing_else_in_a_notebook(blank):
    others = '<table id="other"><tr><th class="soft">a</th><td class="ours"><small>b</small></td></tr></table>'
    styles = "all => all.map(e => { const s = getComputedStyle(e); return [s.font, s.color, s.padding, s.width]; })"
    blank.set_content(others)
    before = blank.locator("#other, #other *").evaluate_all(styles)
    blank.set_content(others + render_scorecard(run_of(benchmark("news", row("ref/a", 90)))))
    assert blank.locator("#other, #other *").evaluate_all(styles) == before


@pytest.fixture
def publish(tmp_path):
    script = runpy.run_path(str(ROOT / "reports/publish.py"))
    (tmp_path / "README.md").write_text(f"{script['START']}\n{script['END']}\n")

    def suite(name, tasks):
        rows = row("ref/a", 90, 437_000), row("lib/b", 50, 100, p_holm=0.01)
        run = run_of(*(benchmark(f"data{at}", *rows) for at in range(tasks)))
        script["main"]([save(tmp_path / "runs" / name, run)], tmp_path)
        return tmp_path / "docs/report.png"

    return suite


def test_publishing_the_standard_suite_pictures_its_scorecard(chromium, publish, tmp_path):
    assert not publish("domains", 1).exists()
    heights = []
    for tasks in (1, 3):
        with Image.open(publish("standard", tasks)) as picture:
            heights.append(picture.height)
    assert 2 * 36 < heights[1] - heights[0] < 2 * 72  # two more lines, each with a plot 36 pixels high
    assert "| 4,370× |" in (tmp_path / "README.md").read_text("utf-8")


def test_without_a_browser_that_starts_only_the_picture_is_missing(publish, tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: str(tmp_path / "absent"))
    with pytest.raises(InputError, match=r"report\.png: the reports are written.*Install chromium"):
        publish("standard", 1)
    assert (tmp_path / "reports/standard.html").exists()
