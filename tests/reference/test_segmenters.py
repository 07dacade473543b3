from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import regexp_tokenize
from support import strings

from impls.reference.sentences.punctuation import Capital, Punctuation
from impls.reference.sentences.rules import Rules as SentenceRules
from impls.reference.tokens.patterns import Regex, Whitespace, WordCharacters
from impls.reference.tokens.rules import Rules
from impls.reference.tokens.toolkit import Dirty
from impls.reference.tokens.treebank import Treebank

AWKWARD = st.text() | st.text("aAnt I.?!'\"’()-:/@#$1,w\n\u00a0\u0301😀\u200b\u200d。»[4]")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mr. J. Smith has a Ph.D. from the U.S.A. now.", "Mr. J. Smith has a Ph.D. from the U.S.A. now ."),
        ("Pens, ink, etc.", "Pens , ink , etc ."),
        ("No. 5 said no. Really", "No. 5 said no . Really"),
        ("We can't, won’t; they're Ada's dogs' toys", "We ca n't , wo n’t ; they 're Ada 's dogs ' toys"),
        ("I cannot, dont, won't be gonna", "I can not , do nt , wo n't be gon na"),
        ("O'Neil's 'best' o'clock", "O'Neil 's ' best ' o'clock"),
        ("a well-known co-op--no e-mail", "a well - known co-op -- no e-mail"),
        ("$1,045.55, 82% or 10.8$ for 5kg", "$ 1,045.55 , 82 % or 10.8 $ for 5 kg"),
        ("On 01/02/06 at 10:30, the 3rd: 555-0134.", "On 01/02/06 at 10:30 , the 3rd : 555-0134 ."),
        ("(see http://example.org/a_b?c=1).", "( see http://example.org/a_b?c=1 ) ."),
        (",no_one@example.com: example.org, AT&T", ", no_one@example.com : example.org , AT&T"),
        ("#nlproc @ada great:-) <3 👍🏽 wow?!...", "#nlproc @ada great :-) <3 👍🏽 wow ?!..."),
        ("Zoë's cafe\u0301s.", "Zoë 's cafe\u0301s ."),
        ("a B.Sc or M.Tech, an LL.B. or Ph.D now", "a B.Sc or M.Tech , an LL.B. or Ph.D now"),
        ("She has a B.Sc.", "She has a B.Sc ."),
        ("₹1,00,000, 12,34,56,789.50 or 1,000,00.01; 10,20", "₹ 1,00,000 , 12,34,56,789.50 or 1,000,00.01 ; 10 , 20"),
        ("say किताबें, தமிழ்!", "say किताबें , தமிழ் !"),
    ],
)
def test_the_token_rules(text, expected):
    assert strings(Rules(), text) == expected.split()


EMOJI = [
    "👩🏽\u200d🔬", "👨\u200d👩\u200d👧", "🇰🇪", "🇳🇴", "1\ufe0f\u20e3", "#\ufe0f\u20e3",
    "❤\ufe0f\u200d🔥", "🙂\u200d↕\ufe0f",
    "🏴\U000e0067\U000e0062\U000e0077\U000e006c\U000e0073\U000e007f", "‼\ufe0f", "©\ufe0f", "🅰\ufe0f", "☝🏿", "🙂",
]  # fmt: skip


@pytest.mark.parametrize("tokeniser", [Rules(), Treebank(), Dirty()])
@pytest.mark.parametrize("between", ["", " "])
def test_an_emoji_sequence_is_one_token(tokeniser, between):
    assert strings(tokeniser, between.join(["won", *EMOJI])) == ["won", *EMOJI]


def test_the_simple_tokenisers():
    assert strings(WordCharacters(), "बच्चे किताबें पढ़ते हैं। 北京2008") == ["बच्चे", "किताबें", "पढ़ते", "हैं", "北", "京", "2008"]
    assert strings(Whitespace(), " can't\u00a0go. ") == ["can't", "go."]
    assert strings(WordCharacters(), "U.S.A. can't") == ["U", "S", "A", "can", "t"]


@given(AWKWARD)
def test_the_regular_expression_is_the_nltk_books(text):
    book = r"""(?:[A-Z]\.)+|\w+(?:-\w+)*|\$?\d+(?:\.\d+)?%?|\.\.\.|[][.,;"'()?:_`-]"""
    text = "".join(character for character in text if character.isascii())
    assert strings(Regex(), text) == regexp_tokenize(text, book)


@pytest.mark.parametrize(
    ("splitter", "marked"),
    [
        (Punctuation(), "The U.|S.| dollar fell!| Why?"),
        (Capital(), 'The U.S. dollar fell.| Mr.| Brown said "why?"| "Because."'),
        (SentenceRules(), "Dr. Okoro left.| We stayed."),
        (SentenceRules(), "You can't find Mr. Nobody N. in New York City.| Write (at www.example.com).| Bye"),
        (SentenceRules(), 'Use me@example.com., e.g. "Mary K. Smith" does.| But 10.8$ is enough for us!'),
        (SentenceRules(), "I drove 50 m.p.h. and got a speeding ticket?| Not possible!!"),
        (SentenceRules(), "The U.S. Navy left the U.S.| It came back."),
        (SentenceRules(), '"Stop!" she said.| no. 5 won.| great! :)| Hmm... maybe.|Then we left.'),
        (SentenceRules(), "1. Boil water.| 2. Add salt."),
        (
            SentenceRules(),
            "It opened in spring.[4]| It has two lanes.[5][6, 7]| Tolls fell.[citation needed]| So it goes",
        ),
        (SentenceRules(), "Moss grows slowly.12| Lichen is slower.3,4| Ferns (too).5| Trees wait.¹²| Oaks last."),
        (SentenceRules(), "Okoro et al. [2011] measured it.| See Fig. [3] for more, as Li et al.[4] did."),
        (SentenceRules(), "See fig.3 North and Vol.2 Part one, for Rs.50 Lakh or 3.14 Euros."),
        (SentenceRules(), "She paused.| „Are you coming?“, he asked.| « Yes ! » she said.| « Go. »| »Why?«| No."),
        (SentenceRules(), "I work at Yahoo! in the city.| Yahoo! Finance is big.| I left Yahoo!| It was fun."),
        (SentenceRules(), "We saw Mamma Mia! on stage.| Great!| thanks again"),
        (SentenceRules(), "Her B.Tech. degree helped.| 下雨了。|我们留下。"),
        (Punctuation(), "今天下雨了。|他问：“明天呢？”|没有人回答。|“走吧。”|「はい！」|终"),
        (Punctuation(), "काम करता है।| बच्चे पढ़ते हैं॥| هل أنت هنا؟| ሰላም።| « Oui ! »| Non.[2]| Fin"),
        (Capital(), "काम करता है।| मौसम? |ठीक。|好"),
    ],
)
def test_the_sentence_splitters(splitter, marked):
    assert strings(splitter, marked.replace("|", "")) == [sentence.strip() for sentence in marked.split("|")]


@pytest.mark.parametrize("splitter", [Punctuation(), Capital(), SentenceRules(), Whitespace(), Rules()])
@given(AWKWARD)
def test_spans_are_ordered_trimmed_and_cover_the_text(splitter, text):
    assert all(before.end <= after.start for before, after in pairwise(splitter.split(text)))
    pieces = strings(splitter, text)
    assert all(piece and piece == piece.strip() for piece in pieces)
    assert "".join("".join(pieces).split()) == "".join(text.split())
