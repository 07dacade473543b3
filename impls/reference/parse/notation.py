"""Grammars as text, in NLTK's notation: `NP -> DT NN [0.6] | 'rain' [0.4]`.

Two additions let it hold any treebank's symbols. A backslash escapes the next character of a label, and `j"..."`
is a terminal in JSON, for one that has both kinds of quotation mark.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator

from impls.reference.parse.grammar import Entry, Grammar, Rule

__all__ = ["read_grammar", "write_grammar"]

VERSION = 1

_LABEL = r"""(?:\\.|\|<|[^\s|'"\[\\])+"""
_ITEM = re.compile(rf"""\s*(?:\[([^]]*)\]|('[^']*'|"[^"]*"|j"(?:\\.|[^"\\])*")|({_LABEL})|(\|)|(\S))""")
_HEAD = re.compile(rf"({_LABEL})\s+->")
_NEEDS_ESCAPE = re.compile(r"""[\s'"\[\\]|\|(?!<)|^[#%]""")


def write_grammar(grammar: Grammar) -> str:
    """The text of `grammar`: a version line, the start symbol, and then one rule a line."""
    lines = [(parent, " ".join(map(_label, children)), p) for (parent, children), p in grammar.rules.items()]
    lines += [(tag, _terminal(terminal), p) for (tag, terminal), p in grammar.lexicon.items()]
    rules = (f"{_label(parent)} -> {body} [{probability!r}]\n" for parent, body, probability in lines)
    return f"# nlpbench grammar, version {VERSION}\n%start {_label(grammar.start)}\n{''.join(rules)}"


def read_grammar(text: str, name: str = "grammar") -> Grammar:
    """Read a grammar from `text`. A mistake raises ValueError, with the file's `name` and the line.

    A terminal that shares the right side of a rule with other symbols gets a tag of its own, such as `T:with`.

    >>> read_grammar("S -> S S [0.25] | 'a' [0.75]")
    Grammar(rules={('S', ('S', 'S')): 0.25}, lexicon={('S', 'a'): 0.75}, start='S')
    """
    if (version := re.match(r"# nlpbench grammar, version (\d+)", text)) and int(version[1]) > VERSION:
        raise ValueError(f"{name}:1: has format version {version[1]}, and this nlpbench reads up to {VERSION}.")
    rules: defaultdict[Rule, float] = defaultdict(float)
    lexicon: defaultdict[Entry, float] = defaultdict(float)
    totals: defaultdict[str, float] = defaultdict(float)
    first_line: dict[str, int] = {}
    start = None
    for number, line in _lines(text):
        if directive := re.fullmatch(rf"%\s*start\s+({_LABEL})", line):
            start = _unescape(directive[1])
            continue
        try:
            for parent, body, probability in _productions(line):
                totals[parent] += probability
                first_line.setdefault(parent, number)
                if [is_terminal for _, is_terminal in body] == [True]:
                    lexicon[parent, body[0][0]] += probability
                else:
                    lexicon |= {(f"T:{item}", item): 1.0 for item, is_terminal in body if is_terminal}
                    rules[parent, tuple(f"T:{item}" if is_terminal else item for item, is_terminal in body)] += (
                        probability
                    )
        except ValueError as error:
            raise ValueError(f"{name}:{number}: {error}") from None
    if not totals or (start is not None and start not in totals):
        raise ValueError(f"{name}:1: there are no rules{f' for the start symbol {start}' if start else ''}.")
    for parent, total in totals.items():
        if abs(total - 1) > 0.01:
            raise ValueError(f"{name}:{first_line[parent]}: the probabilities of {parent} sum to {total:g}, not 1.")
    return Grammar(dict(rules), dict(lexicon), start or next(iter(totals)))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines of `text`, without comments. A line that ends in a backslash is joined to the next."""
    held = ""
    for number, written in enumerate([*text.split("\n"), ""], start=1):
        line, held = held + written.strip(" \t\r"), ""
        if line.endswith("\\") and not line.startswith(("#", "%")):
            held = f"{line[:-1]} "
        elif line.strip() and not line.startswith("#"):
            yield number, line.strip()


def _productions(line: str) -> Iterator[tuple[str, list[tuple[str, bool]], float]]:
    """Each alternative on a line, as (parent, [(symbol, whether it is a terminal), ...], probability)."""
    if not (head := _HEAD.match(line)):
        raise ValueError("expected a rule such as NP -> DT NN [0.6].")
    body: list[tuple[str, bool]] = []
    probability = None
    for number, quoted, label, _, stray in [*_ITEM.findall(line, head.end()), ("", "", "", "|", "")]:
        if stray:
            raise ValueError(f"found a {stray} that nothing closes.")
        if number:
            probability = float(number)
        elif quoted:
            body.append((json.loads(quoted[1:]) if quoted[0] == "j" else quoted[1:-1], True))
        elif label:
            body.append((_unescape(label), False))
        elif not body or probability is None or not 0 <= probability <= 1:
            raise ValueError("each alternative needs at least one symbol, and a probability such as [0.6].")
        else:
            yield _unescape(head[1]), body, probability
            body, probability = [], None


def _label(label: str) -> str:
    return _NEEDS_ESCAPE.sub(r"\\\g<0>", label)


def _unescape(label: str) -> str:
    return re.sub(r"\\(.)", r"\1", label) if "\\" in label else label


def _terminal(terminal: str) -> str:
    if "'" not in terminal:
        return f"'{terminal}'"
    return f'"{terminal}"' if '"' not in terminal else f"j{json.dumps(terminal, ensure_ascii=False)}"
