"""Both stemmers for a batch of words, compiled by Numba. They run the tables of `porter.py` and `porter2.py`.

A word is the first `size` code points of the array `word`, and is rewritten in place. No stem is longer than its word.
The two share a file because Numba's cache does not notice a change to a kernel that is called from another.
"""

import numpy as np

from impls.reference._arrays import NONE, SmallIntegers
from impls.reference._compiling import kernel
from impls.reference.stems._rules import SEPARATOR
from impls.reference.stems._suffix_trie import ASCII, NO_RULE, Children, Rules

_SEPARATOR = ord(SEPARATOR)
_A, _E, _I, _O, _U, _Y, _CONSONANT_Y, _S, _T, _APOSTROPHE = map(ord, "aeiouyYst'")

# The conditions of Porter's rules, and then those that only Porter2 has.
ALWAYS, HAS_VOWEL, M_ABOVE_0, M_ABOVE_1, CAN_LOSE_ION, CAN_LOSE_E, CAN_LOSE_L = range(1, 8)
IN_R1, IN_R2, IN_R1_NOT_SHORT, IS_SHORT, ONE_LETTER, SEVERAL_LETTERS, HAS_EARLIER_VOWEL, NOT_AEO = range(8, 16)

# The lists of each stemmer's `SuffixTrie`, in order. Its steps come last.
_NOT_SHORT, _GAINS_E, _STAYS_DOUBLE, _PORTER_STEPS = range(4)
_NOT_SHORT, _ALSO_SHORT, _PREFIXES, _EXCEPTIONS, _NOT_INFLECTED, _REPAIRS, _PORTER2_STEPS = range(7)
_PORTER_1B, _PORTER2_1B = _PORTER_STEPS + 1, _PORTER2_STEPS + 2
_LONGEST_PREFIX = 8


@kernel
def _longest(children: Children, rules: Rules, root: int, word: SmallIntegers, size: int) -> int:
    """The node of the word's longest suffix that has a rule in the list `root`, or `NONE`."""
    node, found = root, NONE
    while True:
        if rules[node, 0]["condition"] != NO_RULE:
            found = node
        size -= 1
        if size < 0 or word[size] >= ASCII or not children[node, word[size]]:
            return found
        node = children[node, word[size]]


@kernel
def _replace(rules: Rules, node: int, choice: int, word: SmallIntegers, size: int) -> int:
    """Apply a rule to the word, and return its new size."""
    rule = rules[node, choice]
    rest: int = size - rule["cut"]
    for at in range(rule["size"]):
        word[rest + at] = rule["replacement"][at]
    return rest + int(rule["size"])


@kernel
def _is_vowel(letter: int) -> bool:
    return (letter == _A) | (letter == _E) | (letter == _I) | (letter == _O) | (letter == _U) | (letter == _Y)


@kernel
def _read(text: SmallIntegers, start: int, word: SmallIntegers) -> int:
    """Copy the line at `start` to `word`, with Y for each y that is a consonant, and return its size."""
    size = 0
    while text[start + size] != _SEPARATOR:
        letter = text[start + size]
        word[size] = _CONSONANT_Y if letter == _Y and (size == 0 or _is_vowel(word[size - 1])) else letter
        size += 1
    return size


@kernel
def _write(word: SmallIntegers, size: int, stems: SmallIntegers, start: int) -> int:
    """Copy the word to a line at `start` of `stems`, and return where the next one starts."""
    for at in range(size):
        stems[start + at] = _Y if word[at] == _CONSONANT_Y else word[at]
    stems[start + size] = _SEPARATOR
    return start + size + 1


@kernel
def _has_vowel(word: SmallIntegers, size: int) -> bool:
    at = 0
    while at < size and not _is_vowel(word[at]):
        at += 1
    return at < size


@kernel
def _syllable_end(word: SmallIntegers, start: int, size: int) -> int:
    """The offset after the first consonant that follows a vowel, from `start` on. With none, it is over `size`."""
    at = start + 1
    while at < size and (_is_vowel(word[at]) or not _is_vowel(word[at - 1])):
        at += 1
    return at + 1


@kernel
def _ends_cvc(children: Children, rules: Rules, word: SmallIntegers, size: int) -> bool:
    """Whether the word ends like *hop*, but not like *snow*, *box* or *tray*."""
    if size < 3 or _is_vowel(word[size - 3]) or not _is_vowel(word[size - 2]) or _is_vowel(word[size - 1]):
        return False
    return _longest(children, rules, _NOT_SHORT, word, size) == NONE


@kernel
def porter(text: SmallIntegers, children: Children, rules: Rules, lists: int) -> SmallIntegers:
    """The Porter stem of each line of `text`."""
    word, stems = np.empty_like(text), np.empty_like(text)
    start = written = 0
    while start < len(text):
        size = _read(text, start, word)
        start += size + 1
        for step in range(_PORTER_STEPS, lists):
            node = _longest(children, rules, step, word, size)
            if node != NONE:
                rule = rules[node, 0]
                if _porter_allows(rule["condition"], children, rules, word, size - rule["cut"]):
                    size = _replace(rules, node, 0, word, size)
                    if step == _PORTER_1B and not rule["size"]:
                        size = _tidy(children, rules, word, size)
        written = _write(word, size, stems, written)
    return stems[:written]


@kernel
def _porter_allows(condition: int, children: Children, rules: Rules, word: SmallIntegers, rest: int) -> bool:
    """Whether `condition` holds for the first `rest` letters of the word."""
    if condition == ALWAYS:
        return True
    if condition == HAS_VOWEL:
        return _has_vowel(word, rest)
    rest += condition == CAN_LOSE_L
    first = _syllable_end(word, 0, rest)
    m_above_0, m_above_1 = first <= rest, _syllable_end(word, first, rest) <= rest
    if condition == CAN_LOSE_E:
        return m_above_1 or (m_above_0 and not _ends_cvc(children, rules, word, rest))
    if condition == CAN_LOSE_ION:
        return m_above_1 and word[rest - 1] in (_S, _T)
    return m_above_0 if condition == M_ABOVE_0 else m_above_1


@kernel
def _tidy(children: Children, rules: Rules, word: SmallIntegers, size: int) -> int:
    """Repair a Porter stem that has lost *-ed* or *-ing*, and return its new size."""
    if _longest(children, rules, _GAINS_E, word, size) == NONE:
        last = word[size - 1]
        if size > 1 and not _is_vowel(last) and word[size - 2] == (_Y if last == _CONSONANT_Y else last):
            return size - (_longest(children, rules, _STAYS_DOUBLE, word, size) == NONE)
        if _syllable_end(word, 0, size) != size or not _ends_cvc(children, rules, word, size):
            return size
    word[size] = _E
    return size + 1


@kernel
def porter2(text: SmallIntegers, children: Children, rules: Rules, lists: int) -> SmallIntegers:
    """The Porter2 stem of each line of `text`."""
    word, stems = np.empty_like(text), np.empty_like(text)
    start = written = 0
    while start < len(text):
        size = length = _read(text, start, word)
        exception = _whole(children, rules, _EXCEPTIONS, word, size)
        if exception != NONE:
            size = _replace(rules, exception, 0, word, size)
        elif size > 2:
            if word[0] == _APOSTROPHE:
                size = _read(text, start + 1, word)
            r1 = _syllable_end(word, 0, size)
            for end in range(1, min(size, _LONGEST_PREFIX) + 1):
                if _whole(children, rules, _PREFIXES, word, end) != NONE:
                    r1 = end
            r2 = _syllable_end(word, r1, size)
            for step in range(_PORTER2_STEPS, lists):
                node = _longest(children, rules, step, word, size)
                if node != NONE:
                    size = _porter2_step(children, rules, step, node, word, size, r1, r2)
        start += length + 1
        written = _write(word, size, stems, written)
    return stems[:written]


@kernel
def _whole(children: Children, rules: Rules, root: int, word: SmallIntegers, size: int) -> int:
    """The node of the whole word in the list `root`, or `NONE`."""
    node = _longest(children, rules, root, word, size)
    return node if node != NONE and rules[node, 0]["cut"] == size else NONE


@kernel
def _porter2_step(
    children: Children, rules: Rules, step: int, node: int, word: SmallIntegers, size: int, r1: int, r2: int
) -> int:
    """Apply the first of the rules at `node` that is allowed, with any repair after it. Returns the word's new size."""
    if step == _PORTER2_1B and _whole(children, rules, _NOT_INFLECTED, word, size) != NONE:
        return size
    while node != NONE:
        tried, node = node, NONE
        for choice in range(rules.shape[1]):
            rule = rules[tried, choice]
            rest = size - rule["cut"]
            before = min(word[rest - 1], ASCII) if rest else ASCII
            if rule["after"][before] and _porter2_allows(rule["condition"], children, rules, word, rest, r1, r2):
                size = _replace(rules, tried, choice, word, size)
                if step == _PORTER2_1B and not rule["size"]:
                    node = _longest(children, rules, _REPAIRS, word, size)
                break
    return size


@kernel
def _porter2_allows(
    condition: int, children: Children, rules: Rules, word: SmallIntegers, rest: int, r1: int, r2: int
) -> bool:
    """Whether `condition` holds for the first `rest` letters of the word."""
    if condition in (IN_R1, IN_R2):
        return rest >= (r1 if condition == IN_R1 else r2)
    if condition in (HAS_VOWEL, HAS_EARLIER_VOWEL):
        return _has_vowel(word, rest if condition == HAS_VOWEL else rest - 1)
    if condition in (ONE_LETTER, SEVERAL_LETTERS):
        return rest == 1 if condition == ONE_LETTER else rest > 1
    if condition in (IS_SHORT, IN_R1_NOT_SHORT):
        is_short = _ends_cvc(children, rules, word, rest) or _longest(children, rules, _ALSO_SHORT, word, rest) != NONE
        is_short = is_short or (rest == 2 and _is_vowel(word[0]) and not _is_vowel(word[1]))
        return rest == r1 and is_short if condition == IS_SHORT else rest >= r1 and not is_short
    return condition == ALWAYS or (condition == NOT_AEO and (rest != 1 or word[0] not in (_A, _E, _O)))
