"""spaCy's dependency parse as brackets: each word with dependents makes one phrase, whose label means nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

from spacy.tokens import Doc, Token

from harness.protocol import Parse, Tree
from impls.spacy._pipelines import trained

_AS_WRITTEN = {"-LRB-": "(", "-RRB-": ")", "-LCB-": "{", "-RCB-": "}", "-LSB-": "[", "-RSB-": "]", "``": '"', "''": '"'}


@dataclass
class Dependencies:
    """A trained pipeline's dependency parser, with its output turned into unlabelled brackets.

    `model` is the pipeline's package or folder. By default it is `SPACY_MODEL`, or else the small model for `lang`.
    """

    model: str | None = None
    lang: str = "en"

    def __post_init__(self) -> None:
        self._nlp = trained(self.model, self.lang, "tagger", "parser")

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse]:
        """A tree for each sentence, with every phrase labelled `X`."""
        parsed = self._nlp.pipe(map(self._as_doc, sentences))
        return [Parse(_tree(doc, words), labelled=False) for doc, words in zip(parsed, sentences, strict=True)]

    def _as_doc(self, words: Sequence[str]) -> Doc:
        """The words as one sentence, which the parser may not split, with the treebank's escapes undone."""
        starts: list[bool | int | None] = [position == 0 for position in range(len(words))]
        return Doc(self._nlp.vocab, [_AS_WRITTEN.get(word, word) for word in words], sent_starts=starts)


def _tree(doc: Doc, words: Sequence[str]) -> Tree:
    """A phrase for each head with its dependents, unless other words come between them."""
    spans = {(0, len(doc)), *((each.left_edge.i, each.right_edge.i + 1) for each in doc if _is_phrase(each))}
    starting_at = {
        token.i: (Tree(token.tag_ or "X", (word,)), token.i + 1) for token, word in zip(doc, words, strict=True)
    }
    for start, end in sorted(spans, key=lambda span: span[1] - span[0]):
        children, position = [], start
        while position < end:
            child, position = starting_at[position]
            children.append(child)
        starting_at[start] = Tree("X", tuple(children)), end
    return starting_at[0][0]


def _is_phrase(head: Token) -> bool:
    return 1 < sum(1 for _ in head.subtree) == head.right_edge.i + 1 - head.left_edge.i
