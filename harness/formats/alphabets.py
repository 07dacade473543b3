"""Each language's code pages and its letters beyond ASCII, for guessing an encoding. Costs are in bits, roughly."""

import math
import unicodedata
from dataclasses import dataclass
from functools import cached_property

UNKNOWN = 22.0
"""The cost of a character that the language has no use for."""

_FOREIGN_LETTER = 14.0
_SIGNS = {
    **dict.fromkeys("‚‹›¥¢№±÷³¼¾´µ†‰¶\xad\u200e\u200f", 11.0),
    **dict.fromkeys("„•·°§©®™€£×²½¡¿ºª", 8.5),
    **dict.fromkeys("‘“”«»–—…\xa0", 7.0),
    "’": 5.0,
}
_WIDE_SIGNS = {
    **dict.fromkeys("！？：；（）「」『』《》〈〉【】・～．々\u3000", 9.0),
    **dict.fromkeys("，。、", 5.0),
}


@dataclass(frozen=True)
class Alphabet:
    """How one language is written."""

    code_pages: tuple[str, ...]
    """Python's names for them, the most usual first."""
    letters: str
    """Its lower-case letters beyond ASCII, roughly from the commonest to the rarest."""
    rarity: float
    """How unlikely a file is to be in it, when nothing says so."""

    @cached_property
    def _costs(self) -> dict[str, float]:
        weights = [math.exp(-3.5 * rank / max(len(self.letters), 8)) for rank in range(len(self.letters))]
        beyond_ascii = 3 if self._is_latin else 0.3  # in the Latin script, most letters are ASCII
        costs = (beyond_ascii + math.log2(sum(weights) / weight) for weight in weights)
        return _SIGNS | dict(zip(self.letters, costs, strict=True))

    @cached_property
    def _is_latin(self) -> bool:
        return _script(self.letters[0]) == "LATIN"

    def cost(self, character: str) -> float:
        """How surprising the lower-case `character`, which is beyond ASCII, is in this language."""
        if character in self._costs:
            return self._costs[character]
        return _FOREIGN_LETTER if _script(character) == _script(self.letters[0]) else UNKNOWN


@dataclass(frozen=True)
class CharacterSet(Alphabet):
    """How a language of thousands of characters is written. `letters` holds only the commonest."""

    everyday: tuple[str, int, int]
    """A codec, and its first and last code for the few thousand characters that the national standard puts first."""

    @cached_property
    def _everyday(self) -> frozenset[str]:
        codec, first, last = self.everyday
        decoded = (code.to_bytes(2).decode(codec, "ignore") for code in range(first, last + 1))
        return frozenset(each for each in decoded if not each.isascii())

    def cost(self, character: str) -> float:
        """How surprising `character`, which is beyond ASCII, is in this language."""
        if character in self.letters:
            return 7.5
        if character in _WIDE_SIGNS or character in _SIGNS:
            return _WIDE_SIGNS.get(character) or _SIGNS[character] + 2
        if character in self._everyday:
            return 0.6 + math.log2(len(self._everyday))
        if _script(character) == "HALFWIDTH":
            return 12.0  # a kana of one byte
        return 18.0 if _script(character) in ("CJK", "HANGUL", "FULLWIDTH") else UNKNOWN


def _script(character: str) -> str:
    return unicodedata.name(character, "").partition(" ")[0]


_WESTERN = ("cp1252", "mac-roman", "cp850", "iso8859-15")
_CENTRAL = ("cp1250", "iso8859-2", "cp852", "mac-latin2")
_BALTIC = ("cp1257", "iso8859-13", "iso8859-4")
_CYRILLIC = ("cp1251", "koi8-r", "cp866", "iso8859-5", "mac-cyrillic")
_ARABIC = ("cp1256", "iso8859-6", "cp720")
_KANA = "".join(map(chr, [*range(0x3041, 0x3094), *range(0x30A1, 0x30F5), 0x30FC]))

ALPHABETS: dict[str, Alphabet] = {
    "en": Alphabet(_WESTERN, "éèáüöíóñçäïëàâêôúãøåæîûßòìù", 0),  # in names and borrowed words
    "af": Alphabet(_WESTERN, "êëéïôèáû", 3),
    "ca": Alphabet(_WESTERN, "óéàíèòúçïü", 2),
    "da": Alphabet(_WESTERN, "åøæé", 1),
    "de": Alphabet(_WESTERN, "üäößé", 0),
    "es": Alphabet(_WESTERN, "óíáéñúü", 0),
    "eu": Alphabet(_WESTERN, "ñéáíóü", 3),
    "fi": Alphabet(_WESTERN, "äöåšž", 1),
    "fr": Alphabet(_WESTERN, "éàèêçôîùâûœïë", 0),
    "ga": Alphabet(_WESTERN, "áíéúó", 3),
    "gl": Alphabet(_WESTERN, "óáíéúñü", 3),
    "is": Alphabet(_WESTERN, "ðáíþæóöúéý", 3),
    "it": Alphabet(_WESTERN, "èàùòéì", 0),
    "nl": Alphabet(_WESTERN, "ëéïèöüó", 1),
    "no": Alphabet(_WESTERN, "åøæéòô", 1),
    "pt": Alphabet(_WESTERN, "ãçéáíóêõúàâô", 0),
    "sq": Alphabet(("cp1250", "cp1252"), "ëç", 6),
    "sv": Alphabet(_WESTERN, "äåöé", 1),
    "cs": Alphabet(_CENTRAL, "íáěéřžýčšůúňťóď", 3),
    "hr": Alphabet(_CENTRAL, "čšžćđ", 4),
    "hu": Alphabet(_CENTRAL, "éáóöőíüúű", 3),
    "pl": Alphabet(_CENTRAL, "łężąóśćńź", 3),
    "ro": Alphabet(("cp1250", "iso8859-2", "iso8859-16"), "ăîşţșțâ", 4),
    "sk": Alphabet(_CENTRAL, "áíýčžúéšťľóôňäďĺŕ", 4),
    "sl": Alphabet(_CENTRAL, "čšžćđ", 4),
    "et": Alphabet(("cp1257", "cp1252", "iso8859-15"), "äõüöšž", 5),
    "lt": Alphabet(_BALTIC, "ėšųžąįūčę", 5),
    "lv": Alphabet(_BALTIC, "āēīšūņļžķģč", 5),
    "mt": Alphabet(("iso8859-3",), "ħżġċà", 8),
    "tr": Alphabet(("cp1254", "cp857"), "ıüşçğöâîû", 3),
    "az": Alphabet(("cp1254",), "ıüşçöğ", 8),
    "vi": Alphabet(("cp1258",), "đ\u0301\u0323\u0300ôêưàơá\u0309âă\u0303íóúùéè", 5),
    "ru": Alphabet(_CYRILLIC, "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ", 2),
    "be": Alphabet(("cp1251", "iso8859-5", "cp866"), "аніыреклтсвудмяпзоцўьбгчйэхшжюёф", 6),
    "bg": Alphabet(_CYRILLIC, "аеоитнрсвлкдпмзяъугбчцжйщхшфюь", 4),
    "kk": Alphabet(("kz1048", "ptcp154"), "аеыніртлдсмқкобуиғжпзшңйұүөгәвяхфцюэчьһ", 7),
    "mk": Alphabet(("cp1251", "iso8859-5"), "аоеинтрсвдклпмузјгбчшцжфњќхѓџљѕ", 6),
    "sr": Alphabet(("cp1251", "iso8859-5"), "аиоенрстујвдкмлпзгбчшцћњжхљфђџ", 6),
    "sr-latin": Alphabet(_CENTRAL, "čšćžđ", 6),
    "uk": Alphabet(("cp1251", "koi8-u", "cp1125", "iso8859-5"), "оаниівтерскдлумпязьбгчхйжцюшїєщфґ", 4),
    "el": Alphabet(("cp1253", "iso8859-7", "cp737"), "αοτεινρσπκμηυςλίάόέήγδωύχθφώβξζψϊΐϋ", 4),
    "he": Alphabet(("cp1255", "iso8859-8", "cp862"), "יוהלמרתבאשנעםדקחפסכגטצןזךףץ", 4),
    "ar": Alphabet(_ARABIC, "اليمونرتبةعدفهسكقأحجإصطىخش،ضزذثئغءظآؤ؟؛ًَُِّْ", 4),
    "fa": Alphabet(("cp1256",), "ايردنهومتبسشلکكز\u200cفگعخقجحپآ،صطچضظغذئثژ؟", 6),
    "ur": Alphabet(("cp1256",), "ايکرونہےملتسبدںپجھگعفشقحٹخچزآصئطڈڑضظغذث،؟", 7),
    "th": Alphabet(("cp874",), "านร่อกเง้มัยวีลิดทตสะหปบคแืไพขจใชู็ุำโ์ึถผศซณษธญภ๊ฐฟฝฉๆฤฮฏฎฒฑฆฬ๋ฯ", 4),
    "zh": CharacterSet(
        ("gb18030",),
        "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然"
        "家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开但因只从想实日文字新今很北京语",
        2,
        ("gb2312", 0xB0A1, 0xD7F9),
    ),
    "zh-traditional": CharacterSet(
        ("cp950", "big5hkscs"),
        "的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所然"
        "家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心她本前開但因只從想實日文字新今很北台語",
        3,
        ("big5", 0xA440, 0xC67E),
    ),
    "ja": CharacterSet(
        ("cp932", "euc-jp"),
        _KANA + "日一人年大十二本中長出三時行見月後前生五間上東四今金九入学高円子外八六下来気小山話女北書名語会国",
        3,
        ("euc-jp", 0xB0A1, 0xCFD3),
    ),
    "ko": CharacterSet(
        ("cp949", "johab"),
        "이다는의에을하고가지한로기서은사도를리자어대시나인수있으일아들해정적그부것과전라상주만제게었보니장국구"
        "요여성동면소스우내했학문원오와화되없거마신무습합안세계간경공생연할위말중개비미러며모조회",
        3,
        ("euc-kr", 0xB0A1, 0xC8FE),
    ),
}
"""By the language's code. A second way to write a language has that code, a hyphen and a name."""
