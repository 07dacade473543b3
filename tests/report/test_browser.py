"""The page of a real run, in Chromium."""

import shutil
from itertools import combinations

import pytest
from playwright.sync_api import sync_playwright

import nlpbench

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
def page(folder):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("install chromium")
    with sync_playwright() as playwright:
        page, events = playwright.chromium.launch(executable_path=chromium, args=OFFLINE).new_page(), []
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("request", lambda request: events.append(request.url))
        page.goto(address := (folder / "report.html").as_uri())
        yield page
        assert (events, page.title()) == ([address], "nlpbench report")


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
