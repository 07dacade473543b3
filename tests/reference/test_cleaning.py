import pytest

from impls.reference.clean.density import main_text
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
