import pytest
from support import conllu, row

from harness.errors import InputError
from harness.formats.conllu import read_conllu
from harness.formats.files import TextFile


def read(text):
    return list(read_conllu(TextFile("gold.conllu", text)))


def layers(sentence):
    return [[span.of(sentence.text) for span in spans] for spans in (sentence.token_spans, sentence.word_spans)]


def test_a_multiword_token_gives_two_layers_and_an_empty_node_gives_nothing():
    rows = row("1-2", "we're") + row(1, "we") + row(2, "'re") + row("2.1", "going")
    [sentence] = read(rows + row(3, "off", "SpaceAfter=No") + row(4, "!"))
    assert sentence.text == "we're off!"
    assert layers(sentence) == [["we're", "off", "!"], ["we", "'re", "off", "!"]]


def test_a_token_that_its_words_do_not_spell_is_one_span():
    [sentence] = read(row("1-2", "zum") + row(1, "zu") + row(2, "dem") + row(3, "Haus"))
    assert layers(sentence) == [["zum", "Haus"], ["zum", "Haus"]]
    assert [word.form for word in sentence.words] == ["zu", "dem", "Haus"]


def test_only_tabs_separate_columns():
    [sentence] = read(row(1, "10  000") + row(2, "#") + row(3, "a\u2028b"))
    assert layers(sentence)[1] == ["10  000", "#", "a\u2028b"]


def test_the_text_comment_is_preferred_to_the_tokens():
    [sentence] = read("# text_en = other\n# text = a  =\u00a0b\n" + conllu("a = b"))
    assert sentence.text == "a  =\u00a0b"
    assert sentence.word_spans == [(0, 1), (3, 4), (5, 6)]


def test_documents_and_paragraphs():
    text = conllu("a") + conllu("b") + "# newpar id = 2\n" + conllu("c") + "# newdoc\n\n" + conllu("d")
    starts = [(each.starts_document, each.starts_paragraph) for each in read(text)]
    assert starts == [(True, True), (False, False), (False, True), (True, True)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (row(1, "a") + "2\tb\n", "2: expected 10 tab-separated columns, found 2"),
        (row(1, "a").replace("\t", " "), "1: .* found 1. The line has spaces"),
        (row(1, "a") + row(3, "b"), "2: expected ID 2, found '3'"),
        (row(1, "a") + row(1, "b"), "2: .* A blank line must come between"),
        (row("1-3", "ab") + row(1, "a") + row(2, "b"), "1: the sentence ends before word 3"),
        (row(1, ""), "1: the FORM column is empty"),
        ("# text = a b\n" + conllu("a c"), "3: the form 'c' is not next in `# text`"),
        ("# text = a b\n" + conllu("a"), "1: `# text` goes on after the last word"),
        (conllu("a") + "# text = cut off\n", "3: this sentence has no words"),
    ],
)
def test_malformed_files_get_their_line_and_cause(text, message):
    with pytest.raises(InputError, match=f"gold.conllu:{message}"):
        read(text)
