"""Compound splitting by word frequencies and letter statistics, so that a part need not be a known word.

Logistic regression weighs the evidence for each cut: how frequent the two parts and the whole are, how readily each
part forms compounds, and how often the letters beside the cut end or start a word (after Tuggener, 2016). All of it is
counted in a lexicon. The best cut is made if it is likely enough, and both parts are then cut again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from operator import mul

from harness.protocol import Example, Lexicon, Span, Unavailable, characters
from impls.reference.compounds._evidence import Evidence, Statistics
from impls.reference.compounds._languages import LANGUAGES, PLAIN, Language
from impls.reference.compounds._lexicons import log_frequencies, wide_lexicon
from impls.reference.compounds._parts import LONGEST_WORD, parts_of

__all__ = ["Letters"]

_WEIGHTS = Evidence(
    bias=8.6,
    capital=0.0,
    word_frequency=-0.37,
    modifier_frequency=0.16,
    head_frequency=0.29,
    unknown_modifier=-1.92,
    unknown_head=-2.73,
    modifier_uses=0.45,
    head_uses=-0.01,
    short_modifier=-1.99,
    short_head=-4.06,
    ends_3=0.35,
    ends_4=0.64,
    starts_3=0.62,
    starts_4=0.54,
    unbroken=-0.55,
)
"""Fitted on the model-labelled German words in tests/reference/german-compounds.tsv, in lower case."""


@dataclass
class Letters:
    """Splits compounds where the statistics of a lexicon suggest a cut, even beside a part that the lexicon lacks.

    Args:
        lang: The language's code, which chooses the linking elements and affixes.
        lexicon: Words with their counts. German and English have one by default; any other language needs one.
        threshold: The log odds that the first cut in a word must pass. Higher leaves more words whole.
        learns: Whether the harness calls `fit`. Without it, the evidence has weights that suit German.
    """

    lang: str = "de"
    lexicon: Lexicon | None = None
    threshold: float = -1.0
    learns: bool = False

    def __post_init__(self) -> None:
        if self.lexicon is None and self.lang not in LANGUAGES:
            raise Unavailable(f"There is no general lexicon for {self.lang!r}. Give one: ref/letters:lexicon=FILE")
        lexicon = wide_lexicon(self.lang) if self.lexicon is None else self.lexicon
        self._statistics = Statistics(log_frequencies(lexicon, self.lang), LANGUAGES.get(self.lang, Language(PLAIN)))
        self._weights = _WEIGHTS

    def fit(self, examples: Sequence[Example[str, Sequence[Span]]]) -> None:
        """Weigh the evidence anew from words and their parts. With no right cut or no wrong one, nothing changes."""
        from sklearn.linear_model import LogisticRegression  # only to learn, since it is slow to import

        cuts = [cut for example in examples for cut in self._labelled_cuts(example.input, example.target)]
        if len({is_right for _, is_right in cuts}) == 2:
            model = LogisticRegression(C=3, solver="newton-cholesky").fit(*zip(*cuts, strict=True))
            self._weights = Evidence(*model.coef_[0].tolist())._replace(bias=model.intercept_.item())

    def split(self, word: str) -> list[Span]:
        """Return the spans of the parts of `word`. A linking element or a hyphen ends the part before it."""
        return parts_of(word, lambda stretch: self._cuts(stretch, self.threshold))

    def predict(self, words: Sequence[str]) -> list[list[Span]]:
        """Return the spans of the parts of each word."""
        return [self.split(word) for word in words]

    def _evidence(self, written: str) -> dict[int, Evidence]:
        if len(written) > LONGEST_WORD:
            return {}
        return self._statistics.cuts(characters.lower(written, self.lang), capital=written.istitle())

    def _cuts(self, word: str, threshold: float) -> list[int]:
        """The positions at which to cut a word that has no hyphen."""
        scored = ((sum(map(mul, self._weights, evidence)), cut) for cut, evidence in self._evidence(word).items())
        log_odds, cut = max(scored, default=(threshold, 0))
        if log_odds <= threshold:
            return []
        stricter = max(threshold, 0)
        return [*self._cuts(word[:cut], stricter), cut, *(cut + more for more in self._cuts(word[cut:], stricter))]

    def _labelled_cuts(self, word: str, parts: Sequence[Span]) -> Iterator[tuple[Evidence, bool]]:
        """Each possible cut in each run of `parts`, since splitting meets those too, and whether it is right."""
        edges = [0, *(part.start for part in parts[1:]), len(word)]
        for start, end in combinations(edges, 2):
            if "-" not in (stretch := word[start:end].rstrip("-")):
                for cut, evidence in self._evidence(stretch).items():
                    yield evidence, start + cut in edges
