"""Making, from a newspaper's trees, the kinds of sentence that a newspaper lacks.

Talk and informal writing are full of questions, commands, fragments and interjections. The rewrites here know English
and the Penn Treebank's labels. One that does not fit a phrase gives nothing.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random

from harness.protocol import Tree
from impls.reference.parse._styles import restyle
from impls.reference.parse.treebank import ROOT
from impls.reference.parse.unknown import with_words

_BE = frozenset("am is are was were".split())
_FINITE = frozenset("MD VBD VBP VBZ".split())
_INTERJECTIONS = "oh yes no well yeah okay ok please hey sorry hello hi ah wow uh um thanks".split()
_LINKING_ADVERBS = "so then now also maybe anyway".split()
_ENDINGS = [(".", ".")] * 7 + [(".", "!")] * 2 + [(":", "..."), (":", ";"), (":", ":"), (":", "--")]
_JOINTS = [[(",", ",")], [(",", ",")], [("CC", "and")], [("CC", "but")], [(",", ","), ("CC", "and")], [(":", "...")]]
_SUBJECTS = {"VBZ": ("it", "he", "she"), "VBP": ("I", "you", "we"), "VBD": ("I", "he", "she"), "MD": ("I", "you")}
_LONGEST = 18  # words in a phrase that becomes a sentence
_EXTRA = 0.6  # new sentences for each tree


def varied_copies(trees: Sequence[Tree], amounts: Iterable[float], random: Random) -> Iterator[list[Tree]]:
    """Copies of the cleaned `trees`, with new sentences made from their phrases, and with some of each restyled.

    There is a copy for each of `amounts`, which scales how many sentences are made and how many are restyled.
    """
    phrases: list[Tree] = []

    def length(node: Tree) -> int:
        words = sum(map(length, node.subtrees))
        if 0 < words <= _LONGEST:
            phrases.append(node)
        return words or 1

    for tree in trees:
        length(tree)
    for amount in amounts:
        yield restyle([*trees, *_new_sentences(phrases, amount * _EXTRA * len(trees), random)], amount, random)


def _new_sentences(phrases: Sequence[Tree], number: float, random: Random) -> list[Tree]:
    made: list[Tree] = []
    for label, rewrite, share in _REWRITES:
        fitting = [phrase for phrase in phrases if phrase.label == label]
        random.shuffle(fitting)
        rewritten = filter(None, (rewrite(phrase, random) for phrase in fitting))
        made += islice(rewritten, round(share * number))
    statements = [phrase for phrase in made if phrase.label == "S"]
    return [_as_sentence(phrase, statements, random) for phrase in made]


def _leaf(tag: str, word: str) -> Tree:
    return Tree(tag, (word,))


def _phrase(label: str, *children: Tree) -> Tree:
    return Tree(label, children)


def _parts(clause: Tree, random: Random) -> tuple[Tree, Tree, list[Tree]] | None:
    """A plain finite clause's subject, which may be replaced by a pronoun, its verb, and what follows the verb."""
    if [child.label for child in clause.subtrees] != ["NP", "VP"] or clause.subtrees[1].word is not None:
        return None
    subject, (verb, *rest) = clause.subtrees[0], clause.subtrees[1].subtrees
    if verb.label not in _FINITE or not rest or any(child.label == "CC" for child in rest):
        return None
    if random.random() < 0.5:
        subject = _phrase("NP", _leaf("PRP", random.choice(_SUBJECTS[verb.label])))
    return subject, verb, rest


def _statement(clause: Tree, random: Random) -> Tree | None:
    """*I sold it*, or now and then *sold it*."""
    if not (parts := _parts(clause, random)):
        return None
    subject, verb, rest = parts
    return _phrase("S", *[subject] * (random.random() < 0.85), _phrase("VP", verb, *rest))


def _question(clause: Tree, random: Random) -> Tree | None:
    """*will you sell it*, *is it cheap* or *do you sell it*."""
    if not (parts := _parts(clause, random)):
        return None
    subject, verb, rest = parts
    if verb.word in _BE or verb.label == "MD" or rest[-1].label == "VP":
        negation = rest[:1] if rest[0].word == "n't" else []
        return _phrase("SQ", verb, *negation, subject, *rest[len(negation) :])
    if verb.label == "VBP":
        helper = random.choice([_leaf("VBP", "do"), _leaf("VBD", "did")])
        return _phrase("SQ", helper, subject, _phrase("VP", Tree("VB", verb.children), *rest))
    return None


def _open_question(clause: Tree, random: Random) -> Tree | None:
    """*what will you sell* or *why will you sell it*."""
    if not (question := _question(clause, random)):
        return None
    if (gapped := _without_object(question)) and random.random() < 0.7:
        return _phrase("SBARQ", _phrase("WHNP", _leaf("WP", "what")), gapped)
    return _phrase("SBARQ", _phrase("WHADVP", _leaf("WRB", random.choice(["how", "why", "where", "when"]))), question)


def _without_object(phrase: Tree) -> Tree | None:
    children = phrase.subtrees
    if children[-1].label == "VP" and children[-1].word is None:
        inner = _without_object(children[-1])
        return inner and _phrase(phrase.label, *children[:-1], inner)
    at = 2 if phrase.label == "SQ" else 1
    if len(children) > at and children[at].label == "NP" and children[at - 1].label != "RB":
        return _phrase(phrase.label, *children[:at], *children[at + 1 :])
    return None


def _command(phrase: Tree, random: Random) -> Tree | None:
    """*sell it* or *do n't sell it*."""
    if phrase.subtrees[0].label != "VB" or phrase.subtrees[-1].label == "VP":
        return None
    if random.random() < 0.15:
        phrase = _phrase("VP", _leaf("VB", "do"), _leaf("RB", "n't"), phrase)
    return _phrase("S", phrase)


def _heading(phrase: Tree, random: Random) -> Tree | None:
    """*a fair price*."""
    return phrase if len(phrase.children) > 1 and phrase.subtrees[-1].label != "POS" else None


def _fragment(phrase: Tree, random: Random) -> Tree | None:
    """*very cheap*."""
    return _phrase("FRAG", phrase)


def _exclamation(phrase: Tree, random: Random) -> Tree | None:
    """*oh*. It takes nothing from `phrase`."""
    return _phrase("INTJ", _leaf("UH", random.choice(_INTERJECTIONS)))


_REWRITES: list[tuple[str, Callable[[Tree, Random], Tree | None], float]] = [
    ("S", _statement, 0.44),
    ("S", _question, 0.13),
    ("S", _open_question, 0.11),
    ("S", _exclamation, 0.02),
    ("VP", _command, 0.13),
    ("NP", _heading, 0.1),
    ("ADJP", _fragment, 0.03),
    ("PP", _fragment, 0.02),
    ("SBAR", _fragment, 0.02),
]
"""The label of the phrases that each rewrite starts from, and its share of the new sentences."""


def _as_sentence(phrase: Tree, statements: Sequence[Tree], random: Random) -> Tree:
    """`phrase` with a capital and a final mark. It may get an aside, or run on into one of `statements`."""
    children, label = phrase.subtrees, phrase.label
    if label == "S" and random.random() < 0.25:
        joint = random.choice(_JOINTS)
        children = [phrase, *(_leaf(*pair) for pair in joint), random.choice(statements)]
    if label not in ("NP", "INTJ") and random.random() < 0.3:
        aside, comma = _aside(random), [_leaf(",", ",")] * (random.random() < 0.75)
        children = [aside, *comma, *children] if random.random() < 0.8 else [*children, *comma, aside]
    if label != "NP" or random.random() < 0.5:
        children.append(_leaf(*((".", "?") if label in ("SQ", "SBARQ") else random.choice(_ENDINGS))))
    tree = _phrase(ROOT, _phrase(label, *children))
    first, *others = tree.words()
    if label == "NP" and random.random() < 0.3:
        others = [word.capitalize() if len(word) > 3 and word.islower() else word for word in others]
    return with_words(tree, [first[:1].upper() + first[1:], *others])


def _aside(random: Random) -> Tree:
    if random.random() < 0.3:
        return _phrase("ADVP", _leaf("RB", random.choice(_LINKING_ADVERBS)))
    return _phrase("INTJ", _leaf("UH", random.choice(_INTERJECTIONS)))
