"""Sentence splitting by rules and an abbreviation lexicon.

The rules for plain prose judge each stop by the words on either side, and those for citations then overrule them where
the stop is part of a reference. The label of a footnote and the mark of a new page belong to no sentence, and so stand
alone. A sentence with no final punctuation is not found.
"""

import re
from collections.abc import Iterator, Sequence

from harness.protocol import Span
from impls.reference._stand_ins import CAPITAL
from impls.reference.sentences._citations import is_before_citation, is_inside_citation
from impls.reference.sentences._marks import OPENERS
from impls.reference.sentences._prose import CANDIDATE, ends_sentence
from impls.reference.sentences.punctuation import split_by

__all__ = ["Rules"]

_LABEL = re.compile(
    rf"""
    \s*+ (?: \[ \s? (?: (?:Footnote|FN) \s? )? (?:\d{{1,3}}|\*{{1,3}}) \s? \]  # a footnote's: [4], [Footnote 4]
           | \*{{1,2}}\d{{1,5}} | \[\*{{1,3}}\d{{1,5}}\] )                     # a page's: *248, [*248]
    (?= \s++ {OPENERS} [A-Z{CAPITAL}\d] )
    """,
    re.VERBOSE,
)


class Rules:
    """Splits English sentences at punctuation, unless an abbreviation, an initial or the next word says otherwise.

    >>> text = "Dr. Okoro drove 50 m.p.h. and was fined. We stayed in the U.S. It rained."
    >>> [span.of(text) for span in Rules().split(text)]
    ['Dr. Okoro drove 50 m.p.h. and was fined.', 'We stayed in the U.S.', 'It rained.']
    >>> text = "It is barred. See Roe v. Doe, 12 Cal. App. 4th 56 (Ct. App. 1993). Id. at 58. We affirm."
    >>> [span.of(text) for span in Rules().split(text)]
    ['It is barred.', 'See Roe v. Doe, 12 Cal. App. 4th 56 (Ct. App. 1993).', 'Id. at 58.', 'We affirm.']
    """

    def split(self, text: str) -> list[Span]:
        """Return the spans of the sentences of `text`."""
        return split_by(sentence_ends, text)

    def predict(self, paragraphs: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the sentences of each paragraph."""
        return [self.split(paragraph) for paragraph in paragraphs]


def sentence_ends(text: str) -> Iterator[int]:
    """Yield the position at which each sentence but the last ends, given the `stand_ins` of a text."""
    start = 0
    if label := _LABEL.match(text):
        yield (start := label.end())
    for stop in CANDIDATE.finditer(text):
        in_prose = ends_sentence(text, start, stop)
        if (in_prose and not is_inside_citation(text, stop)) or (not in_prose and is_before_citation(text, stop)):
            yield (start := stop.end())
            if label := _LABEL.match(text, start):
                yield (start := label.end())
