"""The adapter protocol and its value types: all that an adapter's author needs.

An adapter is a class whose keyword arguments are its options. It has `predict`, and `fit` if it learns.
Options called `lang` and `seed` are filled in from the run unless they are given.

    task       input               output                               target, in `fit`
    clean      a page's HTML       its main text                        the text
    sentences  a paragraph         `Span`s, or the sentences' strings   `Span`s
    tokens     a sentence          `Span`s, or the tokens' strings;     `Span`s of the words: a `Tokenisation`
                                   any may be a `Multiword`
    compounds  a word              `Span`s, or the parts' strings       `Span`s
    subwords   a sentence          strings, some of them `Unknown`      None
    encode     a text, as it is    token ids; see `Encoder`             None
    stems      a word              a string                             the stem, or the lemma
    lemmas     a tuple of words    a string for each                    lemmas, None where unknown
    spelling   a word `InContext`  corrections, best first, or just one the right spelling
    normalise  a tuple of words    a string for each, maybe empty       the standard forms
    stopwords  a tuple of words    True for each to drop, or those kept the same, None for punctuation
    retrieval  a query             document ids, best first             see `Indexer`
    lm         a tuple of words    the natural log probability of each, None
                                   and then that of `END`
    parse      a tuple of words    a `Tree`, a `Parse`, or None         the treebank's `Tree`

An exception in `predict` is a counted failure on the example that causes it. One anywhere else ends the job.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, Self, TypeVar, runtime_checkable

from harness import characters as characters  # for our own implementations, which import no other module of ours

__all__ = [
    "END",
    "UNK",
    "Adapter",
    "ClosedVocabulary",
    "Encoder",
    "Example",
    "FileText",
    "InContext",
    "Indexer",
    "Learner",
    "LemmaTable",
    "Lexicon",
    "Multiword",
    "Parse",
    "Replacements",
    "Reporter",
    "Reviewer",
    "Span",
    "Storable",
    "Tagged",
    "Text",
    "Tokenisation",
    "Tree",
    "Unavailable",
    "Unknown",
]

_In = TypeVar("_In")
_Target = TypeVar("_Target")
_In_contra = TypeVar("_In_contra", contravariant=True)
_Out_co = TypeVar("_Out_co", covariant=True)


Lexicon = Mapping[str, float]
"""Words with their counts. For an option of this type, the user names a file and the harness reads it."""

Replacements = Mapping[str, str]
"""Words or expressions with their standard forms. For an option of this type, the user names a table."""

LemmaTable = Mapping[str, str | Sequence[str]]
"""Word forms, each with its lemma or lemmas. For an option of this type, the user names a table."""

Text = str | tuple[str, ...]
"""A document or a query: as written or, in a pipeline, as the terms that its stages left."""

UNK, END = "<unk>", "</s>"
"""For a language model: a word outside the vocabulary, and the end of a sentence."""


class Span(NamedTuple):
    """The characters of a text from `start` up to, but not including, `end`."""

    start: int
    end: int

    def of(self, text: str) -> str:
        """The part of `text` that this span covers.

        >>> Span(4, 7).of("The cat sat")
        'cat'
        """
        return text[self.start : self.end]


@dataclass(frozen=True, slots=True)
class Multiword:
    """A token that stands for several words, which need not spell it: `Multiword("au", ("à", "le"))`."""

    token: Span | str
    """A span if the sentence's other tokens are spans, and a string if they are strings."""
    words: tuple[str, ...]


class Tokenisation(list[Span]):
    """What a tokeniser learns from: the spans of a sentence's words.

    A token that its words do not spell, such as *au*, is one span. A learner that expands tokens reads `tokens`.
    """

    tokens: list[Span | Multiword]
    """The ideal output: the span of each surface token, in a `Multiword` if it has several words."""

    def __init__(self, words: Iterable[Span] = (), tokens: Iterable[Span | Multiword] | None = None) -> None:
        """The spans of the `words`, with the surface `tokens` if those are not the same."""
        super().__init__(words)
        self.tokens = list(self if tokens is None else tokens)


class FileText(NamedTuple):
    """A file's name and its text. For an option of this type, the user names a file and the harness decodes it."""

    name: str
    text: str


class Unknown(str):
    """A subword piece that is not in the vocabulary. Its text is the input that it stands for."""

    __slots__ = ()


class Tagged(str):
    """A word with its universal part-of-speech tag, as the lemmatisers get it from a tagged dataset."""

    tag: str

    def __new__(cls, word: str, tag: str = "") -> Self:
        """`word`, with its `tag`."""
        tagged = super().__new__(cls, word)
        tagged.tag = tag
        return tagged


class InContext(str):
    """A word to correct, with up to two tokens of its sentence on each side."""

    before: tuple[str, ...]
    after: tuple[str, ...]

    def __new__(cls, word: str, before: tuple[str, ...] = (), after: tuple[str, ...] = ()) -> Self:
        """`word`, with the tokens `before` and `after` it."""
        placed = super().__new__(cls, word)
        placed.before, placed.after = before, after
        return placed


@dataclass(frozen=True, slots=True)
class Tree:
    """A constituent. Its children are all trees or, under a part-of-speech tag, one word.

    >>> tree = Tree("NP", (Tree("DT", ("the",)), Tree("NN", ("rain",))))
    >>> str(tree), tree.words()
    ('(NP (DT the) (NN rain))', ['the', 'rain'])
    """

    label: str
    children: tuple[Tree | str, ...]

    @property
    def word(self) -> str | None:
        """The word under a part-of-speech tag; None for a phrase."""
        first = self.children[0]
        return first if isinstance(first, str) else None

    @property
    def subtrees(self) -> list[Tree]:
        """The children of a phrase; none for a part-of-speech tag."""
        return [child for child in self.children if isinstance(child, Tree)]

    def nodes(self) -> Iterator[Tree]:
        """This tree and all those within it, parents first, from left to right."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.subtrees)

    def words(self) -> list[str]:
        """The words under this tree, from left to right."""
        return [word for node in self.nodes() if (word := node.word) is not None]

    def __str__(self) -> str:
        return f"({' '.join([self.label, *map(str, self.children)])})"


@dataclass(frozen=True, slots=True)
class Parse:
    """A tree, and the natural logarithm of its probability if the parser knows it."""

    tree: Tree
    log_probability: float | None = None
    alternatives: tuple[Tree, ...] = ()
    """The rest of an n-best list."""
    items: int | None = None
    """How many chart items were built."""
    fell_back: bool = False
    """The tree is from a coarser grammar, since the usual one had none."""
    labelled: bool = True
    """False if its phrases' labels mean nothing, so that only unlabelled F1 applies."""


@dataclass(frozen=True, slots=True)
class Example(Generic[_In, _Target]):
    """A training input and the right answer to it."""

    input: _In
    target: _Target


class Adapter(Protocol[_In_contra, _Out_co]):
    """What every implementation is: something that turns inputs into outputs."""

    def predict(self, inputs: Sequence[_In_contra], /) -> Iterable[_Out_co]:
        """One output for each of `inputs`, in order."""


@runtime_checkable
class Learner(Protocol[_In, _Target]):
    """An adapter that learns from examples."""

    def fit(self, examples: Sequence[Example[_In, _Target]], /) -> None:
        """Learn from `examples`, the train split. Called once, before `predict`, unless `self.learns` is false."""


@runtime_checkable
class Indexer(Protocol):
    """An adapter that searches a collection of documents."""

    def index(self, documents: Mapping[str, Text], /) -> None:
        """Take in the `documents` to search, by id. Called once, before `predict`, and timed as `fit_seconds`."""


class Encoder(Protocol):
    """A language model's tokeniser. Only `predict` is timed, and only it is required.

    The metrics that need a part that is missing are left empty. Without `decode` it cannot be ranked first.
    """

    @property
    def vocabulary_size(self) -> int:
        """How many tokens there are."""

    @property
    def unknown_id(self) -> int | None:
        """The id of the token that stands for text outside the vocabulary; None if there is no such token."""

    def predict(self, texts: Sequence[str], /) -> Iterable[Sequence[int]]:
        """The ids of each of `texts`, with no special token added, and no truncation or padding."""

    def offsets(self, text: str, /) -> Sequence[Span]:
        """The characters of `text` that each of its ids stands for. Tokens that share a character each cover it."""

    def decode(self, ids: Sequence[int], /) -> str:
        """The text of `ids`, with no token skipped."""


@runtime_checkable
class ClosedVocabulary(Protocol):
    """A language model that is told which words there are."""

    def set_vocabulary(self, words: Sequence[str], /) -> None:
        """All that a language model must predict, `UNK` and `END` included. Called before `fit`.

        One that also has `next_word(context, words)`, with the log probability of each word after the first words of
        a sentence, is checked for normalisation through that, which is quicker than through `predict`.
        """


@runtime_checkable
class Reporter(Protocol):
    """An adapter that has figures to report about its model."""

    def facts(self) -> Mapping[str, float]:
        """Figures about the model rather than its outputs, such as `vocabulary_size`. Each gets a row."""


@runtime_checkable
class Reviewer(Protocol[_In_contra]):
    """An adapter that has figures to report about its work on the test inputs."""

    def review(self, inputs: Sequence[_In_contra], /) -> Mapping[str, float]:
        """Like `facts`, for figures that need the test inputs again, such as `search_errors`. It is not timed."""


@runtime_checkable
class Storable(Protocol):
    """A learner that `nlpbench apply` can keep and use again."""

    def save(self, path: str, /) -> None:
        """Write the model to the file at `path`."""

    @classmethod
    def load(cls, path: str, /) -> Self:
        """The model that `save` wrote to `path`."""


class Unavailable(Exception):
    """The adapter cannot run on this machine. The message says what is missing and how to install it."""
