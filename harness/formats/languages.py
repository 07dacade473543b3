"""Which language a text is in, and how we know. It is never silently English."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import PurePath
from typing import Literal, NamedTuple

import regex

from harness.characters import LETTER

Source = Literal["given", "datasheet", "file name", "script", "assumed"]

# Each language's code, English name, and scripts.
_TABLE = """
af afrikaans Latin; am amharic Ethiopic; ar arabic Arabic; az azerbaijani Latin; be belarusian Cyrillic
bg bulgarian Cyrillic; bn bengali Bengali; bo tibetan Tibetan; ca catalan Latin; cs czech Latin; cy welsh Latin
da danish Latin; de german Latin; el greek Greek; en english Latin; es spanish Latin; et estonian Latin
eu basque Latin; fa persian Arabic; fi finnish Latin; fr french Latin; ga irish Latin; gl galician Latin
gu gujarati Gujarati; he hebrew Hebrew; hi hindi Devanagari; hr croatian Latin; hu hungarian Latin
hy armenian Armenian; id indonesian Latin; is icelandic Latin; it italian Latin; ja japanese Hiragana Katakana Han
ka georgian Georgian; kk kazakh Cyrillic; km khmer Khmer; kn kannada Kannada; ko korean Hangul; la latin Latin
lo lao Lao; lt lithuanian Latin; lv latvian Latin; mk macedonian Cyrillic; ml malayalam Malayalam
mr marathi Devanagari; mt maltese Latin; my burmese Myanmar; ne nepali Devanagari; nl dutch Latin
no norwegian Latin; or odia Oriya; pa punjabi Gurmukhi; pl polish Latin; pt portuguese Latin; ro romanian Latin
ru russian Cyrillic; sa sanskrit Devanagari; si sinhala Sinhala; sk slovak Latin; sl slovenian Latin
sq albanian Latin; sr serbian Cyrillic Latin; sv swedish Latin; sw swahili Latin; ta tamil Tamil; te telugu Telugu
th thai Thai; tl tagalog Latin; tr turkish Latin; uk ukrainian Cyrillic; ur urdu Arabic; vi vietnamese Latin
zh chinese Han
"""
_ROWS = [row.split() for row in regex.split("[;\n]", _TABLE.strip())]
_BY_NAME = {name: code for code, name, *_ in _ROWS if name != "latin"}  # in a file's name, that is the script
_SCRIPTS = {code: scripts for code, _, *scripts in _ROWS}
_COMMONEST = {"Latin": "en", "Cyrillic": "ru", "Arabic": "ar", "Devanagari": "hi", "Han": "zh"}
"""For the scripts that several languages share."""
_OWN_LETTERS = {
    "ru": {"kk": "әғқңөұү", "be": "ў", "uk": "іїєґ", "mk": "ѓќѕ", "sr": "јљњћђ"},
    "ar": {"ur": "ےںٹڈڑ", "fa": "پچژگکی"},
}
"""Letters that the commonest language of a script lacks, and the language that each then points to, in order."""
_SAME_AS = {"nb": "no", "nn": "no", "iw": "he", "bs": "hr"}
"""Other codes for a language of the table, or for one that is written with the same letters."""
_CODE_IN_NAME = regex.compile(r"^([a-z]{2})_\w+-ud-|\.([a-z]{2})(?:[-_][a-z]{2})?\.\w+(?:\.gz)?$")
_SAMPLE = 20_000

_expected: ContextVar[str | None] = ContextVar("expected language", default=None)


class Language(NamedTuple):
    """A language's ISO 639 code, and what told us."""

    code: str
    source: Source

    def __str__(self) -> str:
        """The code and, unless the user or a datasheet gave it, how it was found.

        >>> print(Language("ru", "file name"))
        ru, going by the file's name
        """
        how = {
            "file name": ", going by the file's name",
            "script": ", going by the script",
            "assumed": ", assumed (set it with --lang)",
        }
        return self.code + how.get(self.source, "")


def infer_language(paths: Iterable[str], text: str) -> Language:
    """The language of `text`, which comes from the files at `paths`. A name counts only if the script bears it out.

    >>> infer_language(["ru_own-ud-test.conllu"], "Кошки спят"), infer_language(["a.txt"], "猫が寝る")
    (Language(code='ru', source='file name'), Language(code='ja', source='script'))
    """
    sample = _sample(text)
    script = _main_script(sample)
    for code in filter(None, map(language_in_name, paths)):
        if script is None or script in _SCRIPTS[code]:
            return Language(code, "file name")
    code = _COMMONEST.get(script or "Latin") or next(code for code, scripts in _SCRIPTS.items() if script in scripts)
    for other, letters in _OWN_LETTERS.get(code, {}).items():
        if 200 * sum(map(sample.lower().count, letters)) > len(sample):
            return Language(other, "script")
    return Language(code, "assumed" if code == "en" else "script")


def language_in_name(path: str) -> str | None:
    """The code that `path` shows, as `de_gsd-ud-test.conllu`, `news.de.txt` and `UD_German-GSD/test.txt` all do."""
    place = PurePath(path.lower())
    if (coded := _CODE_IN_NAME.search(place.name)) and (code := coded[1] or coded[2]) in _SCRIPTS:
        return str(code)
    parts = regex.findall(f"{LETTER}+", f"{place.name} {place.parent.name}")
    return next((_BY_NAME[part] for part in parts if part in _BY_NAME), None)


@contextmanager
def expecting(lang: str | None) -> Iterator[None]:
    """Within this, a file that does not say its encoding is taken to be in one that the language `lang` uses."""
    token = _expected.set(lang)
    try:
        yield
    finally:
        _expected.reset(token)


def expected_language(path: str) -> str | None:
    """The language to expect of the file at `path`, before it is decoded: from `expecting`, or from its name."""
    given = regex.split("[-_]", (_expected.get() or "").lower())[0]  # `pt-BR` and `zh_TW` start with their language
    return _SAME_AS.get(given) or _BY_NAME.get(given) or given or language_in_name(path)


def _sample(text: str) -> str:
    """Stretches from all through `text`, since its start may be a licence or a header in another language."""
    if len(text) <= _SAMPLE:
        return text
    return " ".join(text[start : start + _SAMPLE // 20] for start in range(0, len(text), len(text) // 20))


def _main_script(text: str) -> str | None:
    if text.isascii():
        return "Latin" if regex.search(r"\p{L}", text) else None
    counts = {each: len(regex.findall(rf"\p{{{each}}}", text)) for scripts in _SCRIPTS.values() for each in scripts}
    if 10 * counts["Hangul"] > counts["Han"] and counts["Hangul"] > counts["Hiragana"]:  # Korean may have many Han
        counts["Hangul"] += counts.pop("Han")
    elif 10 * (counts["Hiragana"] + counts["Katakana"]) > counts["Han"]:  # and so may Japanese
        counts["Hiragana"] += counts.pop("Katakana") + counts.pop("Han")
    for dense in counts.keys() & {"Han", "Hiragana", "Hangul"}:  # one of their characters is worth several letters
        counts[dense] *= 3
    script = max(counts, key=counts.__getitem__)
    return script if counts[script] else None
