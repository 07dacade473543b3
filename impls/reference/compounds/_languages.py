"""What the splitters know of each language: its linking elements and its affixes."""

from collections.abc import Set
from typing import NamedTuple

from impls.reference._word_lists import word_set


class Prices(NamedTuple):
    """What is taken off a reading's score, in natural logarithms of frequency. Tuned on training words."""

    cut: float = 1.0
    short_part: float = 2.0
    """For a part of three letters."""
    joint: float = 1.5
    """For a linking element, such as the *s* of *Arbeitszimmer*."""
    lost_ending: float = 0.5
    """For a part that has dropped its ending, as *Schule* has in *Schulbus*."""
    name: float = 0.0
    """For cutting a word with a capital, where that suggests a name."""
    unseen: float = 15.0
    """For leaving whole a word that the lexicon lacks."""


class Language(NamedTuple):
    """How one language forms compounds."""

    joints: dict[str, tuple[str, ...]]
    """Each linking element that may follow a part, with the endings that the part may have dropped before it."""
    prefixes: Set[str] = frozenset()
    suffixes: Set[str] = frozenset()
    """Affixes and function words. A lexicon lists many of them, but they are not parts of compounds."""
    prices: Prices = Prices()


PLAIN: dict[str, tuple[str, ...]] = {"": ("",)}

_GERMAN_FUNCTION_WORDS = "der die das den dem des und als wie sie ich ihr man uns von vom zum zur für ist"
_ENGLISH_FUNCTION_WORDS = "and are but for has her his not the was"

LANGUAGES = {
    "de": Language(
        # Arbeit-s-zimmer, Sonne-n-schein, Schul(e)-bus, Schreib(en)-tisch, Hilf(e)-s-mittel, Firm(a)-en-wagen
        joints={"": ("", "e", "en", "n"), "s": ("", "e"), "en": ("", "a", "um")}
        | dict.fromkeys(("n", "es", "e", "er", "ens", "ns"), ("",)),
        prefixes=word_set(f"""
            auf aus bei durch ein ent fort gegen her hin hinter mit nach über unter ver vor weg wider wieder zer
            zurück zusammen miss pro prä trans inter {_GERMAN_FUNCTION_WORDS}
        """),
        suffixes=word_set(f"""
            bar chen haft heit ion ionen isch keit lein lich ling los mäßig nis sal sam schaft schaften tum ung
            heits heiten keits keiten ungs ungen schafts tums liche lichen licher liches ische ischen ischer isches
            erin erinnen innen ismus ler ten ter gen {_GERMAN_FUNCTION_WORDS}
        """),
        prices=Prices(cut=0.0, short_part=0.5),
    ),
    "en": Language(
        joints=PLAIN,
        prefixes=word_set(f"anti con dis inter mis non para per pre pro sub super trans tri {_ENGLISH_FUNCTION_WORDS}"),
        suffixes=word_set(f"""
            able age ally ance ant ary ate ess est ful ial ian ing ion ise ish ism ist ite ive less ling ment ness ous
            {_ENGLISH_FUNCTION_WORDS}
        """),
        prices=Prices(cut=2.5, short_part=4.5, name=6.5, unseen=17.0),
    ),
}
