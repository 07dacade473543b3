"""The normalisers of a tokenizer.json, each as the stages that do its work."""

from functools import cache, partial, reduce

from impls.reference._arrays import code_points
from impls.reference.pretrained._batch import Batch, Pieces, Stage, Text
from impls.reference.pretrained._bytes import byte_map
from impls.reference.pretrained._character_map import character_map
from impls.reference.pretrained._components import Component, read_sequence
from impls.reference.pretrained._letter_maps import LetterMap, removing, replacing
from impls.reference.pretrained._normal_forms import combining_classes, decomposition, normal_form
from impls.reference.pretrained._patterns import finder, read_pattern
from impls.reference.pretrained._rewriting_kernels import ALWAYS, contains, prepend, replace, strip
from impls.reference.pretrained._unicode import CATEGORIES, NORMAL_FORMS, WHITE_SPACE, characters, having, listed

_CHINESE = "3400-4DBF 4E00-9FFF F900-FAFF 20000-2A6DF 2A700-2B81F 2B920-2CEAF 2F800-2FA1F"
_NMT_REMOVED = "1-8 B E-1F 7F 8F 9F"
_NMT_SPACES = "9 A C D 1680 200B-200F 2028 2029 2581 FEFF FFFD"

_NEWER_CAPITALS = {
    0xA7CB: 0x264,
    0xA7DC: 0x19B,
    **{capital: capital + 1 for capital in (0x1C89, 0xA7CC, 0xA7CE, 0xA7D2, 0xA7D4, 0xA7DA)},
    **{capital: capital + 32 for capital in range(0x10D50, 0x10D66)},  # Garay
    **{capital: capital + 27 for capital in range(0x16EA0, 0x16EB9)},  # Beria Erfe
}
"""The small letters of the capitals that Unicode 17 has and Python 3.11, with Unicode 14, lacks."""


def normalising_stages(description: object) -> list[Stage]:
    """The stages for the "normalizer" of a tokenizer.json."""
    normalisers = read_sequence("normaliser", _Normaliser, description, "normalizers")
    return [stage for normaliser in normalisers for stage in normaliser.stages()]


class _Normaliser(Component):
    def stages(self) -> list[Stage]:
        raise NotImplementedError


class NFC(_Normaliser):
    """Canonical composition."""

    def stages(self) -> list[Stage]:
        return [normal_form(compatible=False, composed=True)]


class NFD(_Normaliser):
    """Canonical decomposition."""

    def stages(self) -> list[Stage]:
        return [normal_form(compatible=False, composed=False)]


class NFKC(_Normaliser):
    """Compatibility decomposition, then canonical composition."""

    def stages(self) -> list[Stage]:
        return [normal_form(compatible=True, composed=True)]


class NFKD(_Normaliser):
    """Compatibility decomposition."""

    def stages(self) -> list[Stage]:
        return [normal_form(compatible=True, composed=False)]


class Lowercase(_Normaliser):
    """Lower case, letter by letter: a final Σ becomes σ like any other."""

    def stages(self) -> list[Stage]:
        return [_lower_case()]


class StripAccents(_Normaliser):
    """Removes combining marks. It decomposes nothing."""

    def stages(self) -> list[Stage]:
        return [removing(having(r"\p{M}", NORMAL_FORMS))]


class Strip(_Normaliser):
    """Removes white space at the ends."""

    strip_left: bool = True
    strip_right: bool = True

    def stages(self) -> list[Stage]:
        return [partial(strip, having(WHITE_SPACE), self.strip_left, self.strip_right)]


class Replace(_Normaliser):
    """Writes a string in place of each match of a pattern."""

    pattern: dict[str, str]
    content: str

    def stages(self) -> list[Stage]:
        find, content = finder(read_pattern(self.pattern)), code_points(self.content)
        return [lambda text, pieces: replace(content, find(text, pieces), text, pieces)]


class Prepend(_Normaliser):
    """Writes a string before the text."""

    prepend: str

    def stages(self) -> list[Stage]:
        return [partial(prepend, code_points(self.prepend), ALWAYS, ord(" "))]


class Nmt(_Normaliser):
    """SentencePiece's cleaning of control characters and odd spaces."""

    def stages(self) -> list[Stage]:
        return [removing(listed(_NMT_REMOVED)).then(replacing(dict.fromkeys(characters(listed(_NMT_SPACES)), " ")))]


class ByteLevel(_Normaliser):
    """Writes the text as its bytes."""

    def stages(self) -> list[Stage]:
        return [byte_map()]


class Precompiled(_Normaliser):
    """The rules that a SentencePiece model carries with it."""

    precompiled_charsmap: str | None

    def stages(self) -> list[Stage]:
        return [character_map(self.precompiled_charsmap)] if self.precompiled_charsmap else []


class BertNormalizer(_Normaliser):
    """Removes control characters, puts spaces round Chinese characters, strips accents, and lowers the case."""

    clean_text: bool = True
    handle_chinese_chars: bool = True
    strip_accents: bool | None = None
    lowercase: bool = True

    def stages(self) -> list[Stage]:
        strips = self.lowercase if self.strip_accents is None else self.strip_accents
        return [_bert(self.clean_text, self.handle_chinese_chars, strips, self.lowercase)]


@cache
def _bert(cleans: bool, spaces_chinese: bool, strips_accents: bool, lowers: bool) -> Stage:
    """All the steps are folded into one map, so that the text is read once."""
    spacing = {letter: f" {letter} " for letter in characters(listed(_CHINESE))} if spaces_chinese else {}
    if cleans:
        control = having(r"[\p{Cc}\p{Cf}\p{Co}\uFFFD]", CATEGORIES) & ~listed("9 A D")
        spacing |= dict.fromkeys(characters(having(WHITE_SPACE)), " ")
    before = removing(control).then(replacing(spacing)) if cleans else replacing(spacing)
    if not strips_accents:
        return before.then(_lower_case()) if lowers else before
    accents = having(r"\p{Mn}", CATEGORIES)
    after = removing(accents).then(_lower_case()) if lowers else removing(accents)
    at_once = reduce(LetterMap.then, (before, decomposition(False), after))
    decompose = normal_form(compatible=False, composed=False)
    movable = (combining_classes() > 0) & ~accents

    def normalise(text: Text, pieces: Pieces) -> Batch:
        # A map cannot put marks in order, which matters only for the rare marks that outlive the stripping.
        new_text, new_pieces = at_once(text, pieces)
        return after(*decompose(*before(text, pieces))) if contains(movable, new_text) else (new_text, new_pieces)

    return normalise


@cache
def _lower_case() -> LetterMap:
    small = {letter: letter.lower() for letter in characters(having(r"\p{Changes_When_Lowercased}"))}
    return replacing(small | {chr(capital): chr(letter) for capital, letter in _NEWER_CAPITALS.items()})
