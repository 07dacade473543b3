"""A trivial baseline for parsers of English: every phrase runs to the end of the sentence."""

from collections import Counter
from collections.abc import Sequence

from harness.protocol import Example, Parse, Tree

__all__ = ["RightBranching"]


class RightBranching:
    """Builds a right-branching tree, with each word under its commonest tag and every phrase labelled `X`."""

    def fit(self, examples: Sequence[Example[tuple[str, ...], Tree]]) -> None:
        """Learn each word's commonest tag from the trees of `examples`."""
        nodes = (node for example in examples for node in example.target.nodes())
        pairs = Counter((node.word, node.label) for node in nodes if node.word and node.label != "-NONE-")
        self._tags = {word: tag for (word, tag), _ in reversed(pairs.most_common())}
        self._unseen = Counter(self._tags.values()).most_common(1)[0][0]

    def parse(self, words: Sequence[str]) -> Parse:
        """The right-branching tree over `words`, marked as unlabelled."""
        *others, last = (Tree(self._tags.get(word, self._unseen), (word,)) for word in words)
        tree = last if others else Tree("X", (last,))
        for tagged in reversed(others):
            tree = Tree("X", (tagged, tree))
        return Parse(tree, labelled=False)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse]:
        """The right-branching tree of each sentence."""
        return [self.parse(words) for words in sentences]
