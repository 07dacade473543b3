"""The floor for parsers of English: every phrase runs to the end of the sentence. Its labels mean nothing."""

from collections import Counter
from collections.abc import Sequence

from harness.protocol import Example, Parse, Tree

__all__ = ["RightBranching"]


class RightBranching:
    """It learns only each word's commonest tag."""

    def fit(self, examples: Sequence[Example[tuple[str, ...], Tree]]) -> None:
        nodes = (node for example in examples for node in example.target.nodes())
        pairs = Counter((node.word, node.label) for node in nodes if node.word and node.label != "-NONE-")
        self._tags = {word: tag for (word, tag), _ in reversed(pairs.most_common())}
        self._unseen = Counter(self._tags.values()).most_common(1)[0][0]

    def parse(self, words: Sequence[str]) -> Parse:
        *others, last = (Tree(self._tags.get(word, self._unseen), (word,)) for word in words)
        tree = last if others else Tree("X", (last,))
        for tagged in reversed(others):
            tree = Tree("X", (tagged, tree))
        return Parse(tree, labelled=False)

    def predict(self, sentences: Sequence[Sequence[str]]) -> list[Parse]:
        return [self.parse(words) for words in sentences]
