"""Bracketed trees, one a line or indented. Labels and words are read as written: there are no escapes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from harness.errors import InputError, brief
from harness.formats.files import TextFile
from harness.protocol import Tree

MAX_DEPTH = 200
MAX_WORDS = 150

# Only ASCII white space separates, so a no-break space stays inside its word.
_ITEM = re.compile(r"[()]|[^()\s]+", re.ASCII)


@dataclass
class _Open:
    """A bracket that is not closed yet."""

    line: int
    label: str | None = None
    children: list[Tree | str] = field(default_factory=list)


def read_trees(file: TextFile) -> Iterator[tuple[int, Tree]]:
    """Each tree in `file`, with the line that it starts on."""
    return trees_in(file.lines(), file.name)


def trees_in(lines: Iterable[tuple[int, str]], name: str) -> Iterator[tuple[int, Tree]]:
    """Each tree, with the line that it starts on. Between trees, `#` and `*x*` start a comment line."""
    file = TextFile(name, "")  # for its errors
    stack: list[_Open] = []
    for number, line in lines:
        if not stack and line.lstrip().startswith(("#", "*x*")):
            continue
        for item in _ITEM.findall(line):
            if item == "(":
                if len(stack) == MAX_DEPTH:
                    cause = f"this tree is nested more than {MAX_DEPTH} deep, or a ')' is missing."
                    raise file.error(stack[0].line, cause)
                stack.append(_Open(number))
            elif not stack:
                found = "a ')' that closes nothing" if item == ")" else f"{brief(item)} outside any bracket"
                raise file.error(number, f"expected '(' to start a tree, found {found}.")
            elif item == ")":
                node = stack.pop()
                tree = _close(file, node, stack)
                if stack:
                    stack[-1].children.append(tree)
                else:
                    yield node.line, tree
            elif stack[-1].label is None and not stack[-1].children:
                stack[-1].label = item
            else:
                stack[-1].children.append(item)
    if stack:
        raise _unclosed(file, stack[0])


def _close(file: TextFile, node: _Open, ancestors: list[_Open]) -> Tree:
    if not node.children:
        raise file.error(node.line, f"the bracket ({node.label or ''}) has no word. Write (TAG word).")
    if node.label is None and ancestors:
        if node.line > ancestors[0].line:
            raise _unclosed(file, ancestors[0])
        raise file.error(node.line, "a bracket inside the tree has no label.")
    if len(node.children) > 1:
        for child in node.children:
            if isinstance(child, str):
                cause = f"the word {brief(child)} under {node.label} has no tag of its own. Write (TAG word)."
                raise file.error(node.line, cause)
    return Tree(node.label or "", tuple(node.children))


def _unclosed(file: TextFile, root: _Open) -> InputError:
    return file.error(root.line, "the tree that starts here is not closed: a ')' is missing.")


def parse_tree(text: str, name: str = "tree") -> Tree:
    """The one tree in `text`. `name` stands for it in errors.

    >>> parse_tree("( (S (NN rain) (VBD fell)) )").words()
    ['rain', 'fell']
    """
    trees = [tree for _, tree in read_trees(TextFile(name, text))]
    if len(trees) != 1:
        raise InputError.at(name, 1, f"expected one tree, found {len(trees)}.")
    return trees[0]


def partly_bracketed(text: str, name: str, line: int) -> tuple[list[str], list[tuple[int, int]]]:
    """The words of `text`, and the spans of words that it brackets. `name` and `line` are its place, for errors.

    >>> partly_bracketed("(the wet dog) barked", "f", 1)
    (['the', 'wet', 'dog', 'barked'], [(0, 3)])
    """
    words: list[str] = []
    brackets, starts = [], []
    for item in _ITEM.findall(text):
        if item == "(":
            starts.append(len(words))
        elif item != ")":
            words.append(item)
        elif starts:
            brackets.append((starts.pop(), len(words)))
        else:
            raise InputError.at(name, line, "found a ')' that closes nothing. As a word, write -RRB-.")
    if starts or len(words) > MAX_WORDS:
        cause = "a '(' is not closed. As a word, write -LRB-." if starts else f"this has over {MAX_WORDS} words."
        raise InputError.at(name, line, cause)
    return words, brackets
