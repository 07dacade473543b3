"""Smoothing a treebank's counts, so that an unseen rule or tag is unlikely and not impossible.

Each sparse distribution is mixed with a more general one, which counts as a few extra observations. The results are
counts again, so they make an ordinary grammar that any parser can use.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from impls.reference.parse.grammar import Entry, Rule
from impls.reference.parse.markov import is_rest, split_context
from impls.reference.parse.unknown import prefixes, spelling_class

__all__ = ["smooth_lexicon", "smooth_rules"]

_Key = TypeVar("_Key", bound=Hashable)
_Item = TypeVar("_Item", bound=Hashable)

_RARE = 2  # words seen this often or less show what unseen words are like
_COMMON = 20  # those seen more often are taken to have shown all their tags
_LEAST_CLASS = 3
_NEGLIGIBLE = 1e-3

# How many observations the more general distribution is worth.
_CLASS_PRIOR, _WORD_PRIOR, _CONTEXT_PRIOR, _RULE_PRIOR = 5.0, 0.5, 2.0, 0.5


def smooth_lexicon(counts: Mapping[Entry, float], openers: Iterable[Entry] = ()) -> dict[Entry, float]:
    """Smooth the `counts` of (tag, word) pairs, and add a terminal for each spelling class.

    A word's tags are mixed with those of the rare words in its spelling class, and a class's with those of the next
    more general class. `openers` has the (tag, word) pair that starts each training sentence, since a capital means
    less there.
    """
    tags_of = _group((word, split_context(tag)[0], count) for (tag, word), count in counts.items())
    first = Counter((split_context(tag)[0], word) for tag, word in openers)
    in_class = _group(
        (name, tag, share)
        for word, tags in tags_of.items()
        if sum(tags.values()) <= _RARE
        for tag, count in tags.items()
        for is_first, share in ((True, first[tag, word]), (False, count - first[tag, word]))
        if share
        for name in prefixes(spelling_class(word, is_first))
    ) or _group(("UNK", tag, count) for tags in tags_of.values() for tag, count in tags.items())
    classes: dict[str, dict[str, float]] = {}
    for name in sorted(in_class, key=len):
        parent = name.rpartition("-")[0]
        if not parent or sum(in_class[name].values()) >= _LEAST_CLASS:
            classes[name] = _lean(in_class[name], classes.get(parent, {}), _CLASS_PRIOR)

    # An unseen word is rarer than a word seen once. How much rarer has no bearing on which tree wins.
    smoothed = {name: (shares, 1.0) for name, shares in classes.items()}
    for word, tags in tags_of.items():
        nearest = next(name for name in prefixes(spelling_class(word, first=False)) if name in classes)
        total = sum(tags.values())
        smoothed[word] = _lean(tags, classes[nearest] if total <= _COMMON else {}, _WORD_PRIOR), total

    # Where tags are annotated with their parents, a word's share of each leans on that of all words with the tag.
    usual = _group((split_context(tag)[0], tag, count) for (tag, _), count in counts.items())
    usual = {tag: _lean(contexts, {}, 0) for tag, contexts in usual.items()}
    seen = _group(((split_context(tag)[0], word), tag, count) for (tag, word), count in counts.items())
    return {
        (annotated, word): total * share * in_context
        for word, (shares, total) in smoothed.items()
        for tag, share in shares.items()
        for annotated, in_context in _lean(seen.get((tag, word), {}), usual[tag], _CONTEXT_PRIOR).items()
    }


def smooth_rules(counts: Mapping[Rule, float]) -> dict[Rule, float]:
    """Smooth the `counts` of Markovised rules, by Witten-Bell interpolation.

    A symbol's rules are mixed with those of all symbols that differ from it only in their farthest ancestor. So this
    changes nothing if the labels name no ancestor (`v` is 1).
    """
    own = _group((parent, children, count) for (parent, children), count in counts.items())
    pooled = _group(
        (_pool(parent), _in_context(children, _pool(parent)), n) for (parent, children), n in counts.items()
    )
    general = {symbol: _lean(bodies, {}, 0) for symbol, bodies in pooled.items()}
    smoothed = {(symbol, body): n for symbol, bodies in pooled.items() if is_rest(symbol) for body, n in bodies.items()}
    for parent, bodies in own.items():
        borrowed = {}
        for body, share in general[_pool(parent)].items():
            specific = _in_context(body, parent)  # the rest of the phrase may never have been seen in this context
            borrowed[specific if specific[-1] in own else body] = share
        total = sum(bodies.values())
        for body, share in _lean(bodies, borrowed, _RULE_PRIOR * len(bodies)).items():
            smoothed[parent, body] = total * share
    return smoothed


def _pool(symbol: str) -> str:
    """The symbol with `*` for its farthest ancestor. Symbols that share this are smoothed together.

    >>> _pool("NP^<VP,S>"), _pool("NP^<VP>"), _pool("TOP")
    ('NP^<VP,*>', 'NP^<*>', 'TOP')
    """
    label, context = split_context(symbol)
    return f"{label}{context[: max(context.rfind(','), 1) + 1]}*>" if context else symbol


def _in_context(children: tuple[str, ...], parent: str) -> tuple[str, ...]:
    """`children` as they would be under `parent`: a last child added by binarising takes the parent's ancestors."""
    if not is_rest(children[-1]):
        return children
    return *children[:-1], split_context(children[-1])[0] + split_context(parent)[1]


def _group(triples: Iterable[tuple[_Key, _Item, float]]) -> dict[_Key, dict[_Item, float]]:
    """Sum (key, item, count) triples into a table of counts for each key."""
    groups: defaultdict[_Key, dict[_Item, float]] = defaultdict(dict)
    for key, item, count in triples:
        groups[key][item] = groups[key].get(item, 0) + count
    return dict(groups)


def _lean(counts: Mapping[_Item, float], general: Mapping[_Item, float], weight: float) -> dict[_Item, float]:
    """The distribution of `counts` plus `weight` observations spread as in `general`. Tiny additions are dropped."""
    least = _NEGLIGIBLE * (sum(counts.values()) + weight)
    mixed = {item: weight * share for item, share in general.items() if weight * share >= least or item in counts}
    for item, count in counts.items():
        mixed[item] = mixed.get(item, 0) + count
    total = sum(mixed.values())
    return {item: count / total for item, count in mixed.items()}
