"""Probabilistic context-free grammars: from a treebank to a parser."""
