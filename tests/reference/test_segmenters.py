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

AWKWARD = st.text() | st.text("aAnt I.?!'\"’()-:/@#$1,w\n\u00a0\u0301😀")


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
    ],
)
def test_the_token_rules(text, expected):
    assert strings(Rules(), text) == expected.split()


def test_the_simple_tokenisers():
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
