"""The evidence for one reading of a token: from the token alone, and from the tokens beside it.

Saved models depend on the names of these features.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from impls.reference.tokens._affixes import Reading, Words, around_stem
from impls.reference.tokens.rules import Rules

_CONTRACTIBLE = re.compile(r"\w[\w'’]+")
_LONG = 7
_SHARED = 5


class Evidence:
    """What a corpus says of forms and words. `forms` has how often each form stood for which words.

    If `lang` is English, the rule-based tokeniser has a say too.
    """

    def __init__(self, forms: Mapping[str, Counter[Words]], lang: str) -> None:
        self.forms = forms
        self._rules = Rules() if lang == "en" else None
        self._words: Counter[str] = Counter()
        self._stems = set()
        for seen in forms.values():
            for words, count in seen.items():
                for word in words:
                    self._words[word] += count
                if len(words) > 1:
                    self._stems.add(around_stem(words).stem)
        self._starts = {word[:length] for word in self._words for length in range(2, _SHARED + 1)}

    def by_rule(self, form: str) -> Words:
        """The words into which the rules part `form`, if it is all letters and apostrophes and they do; or none."""
        if not (self._rules and _CONTRACTIBLE.fullmatch(form)):
            return ()
        spans = self._rules.split(form)
        return tuple(span.of(form) for span in spans) if len(spans) > 1 else ()

    def of_form(self, form: str, reading: Reading) -> list[str]:
        """Features of whether `form` was read so before, whether the stem is like a word, and how the affixes fit."""
        before, stem, after = reading
        is_whole, length, count = not (before or after), min(len(stem), _LONG), self._words.get(stem, 0)
        times = self.forms[form].get(reading.words, 0) if form in self.forms else 0
        shared = min(len(stem), _SHARED)
        while shared > 1 and stem[:shared] not in self._starts:
            shared -= 1
        features = [
            f"read so {_size(times)} {is_whole}",
            f"word {_size(count)} {is_whole}",
            f"stem {stem in self._stems} {is_whole}",
            f"length {length} {count > 0}",
            f"starts as a word {shared} {min(len(stem) - shared, 3)}",
            f"only letters {stem.isalpha()} {is_whole}",
            f"first {stem[:1]} {length}",
            f"first two {stem[:2]}",
            f"last two {stem[-2:]}",
        ]
        if by_rule := self.by_rule(form):
            features.append(f"by rule {by_rule == reading.words}")
        elif self._rules and not is_whole:
            features.append("against the rules")
        if before:
            word = before[-1]
            features += [f"before {'+'.join(before)}", f"< {word} #{length}", f"< {word} {count > 0}"]
            features += [f"<{size} {word} {stem[:size]}" for size in (1, 2, 3)]
            features += [f"<-{size} {word} {stem[-size:]}" for size in (1, 2)]
        else:
            features += [f"no beginning {size} {stem[:size]}" for size in (1, 2, 3)]
        if after:
            word = after[0]
            features += [f"after {'+'.join(after)}", f"> {word} #{length}", f"> {word} {count > 0}"]
            features += [f">{size} {word} {stem[-size:]}" for size in (1, 2, 3, 4)]
        else:
            features += [f"no ending {size} {stem[-size:]}" for size in (1, 2, 3, 4)]
        return features


def surroundings(forms: Sequence[str], at: int, is_capital: bool) -> list[str]:
    """Features of the `forms` of a sentence around the one `at` a position, which `is_capital` in the text or not."""
    earlier, last = (forms[at - 2] if at > 1 else ""), (forms[at - 1] if at else "")
    following = forms[at + 1] if at + 1 < len(forms) else ""
    return [
        f"capital {is_capital} {not at}",
        f"earlier {earlier}",
        f"last {last}",
        f"last length {min(len(last), 5)}",
        f"last 1 {last[:1]}",
        f"last 2 {last[:2]}",
        f"last -1 {last[-1:]}",
        f"last -2 {last[-2:]}",
        f"last -3 {last[-3:]}",
        f"next {following}",
        f"next 1 {following[:1]}",
        f"next -2 {following[-2:]}",
        f"next -3 {following[-3:]}",
    ]


def paired(reading: Reading, around: Sequence[str]) -> list[str]:
    """Each feature from `around` the token, paired with each word that touches the stem, or with there being none."""
    sides = [f"{word}+ " for word in reading.before[-1:]] + [f"+{word} " for word in reading.after[:1]]
    return [side + feature for side in sides or ["alone "] for feature in around]


def _size(count: int) -> int:
    return min(count.bit_length(), 4)
