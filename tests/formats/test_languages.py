"""Telling a text's language, and using it to guess an encoding."""

import pytest

from harness.formats.decoding import decode
from harness.formats.languages import expected_language, expecting, infer_language, language_in_name

TEXTS = {
    "ko cp949": "오늘은 날씨가 좋습니다. 우리는 공원에 갑니다.",
    "pl cp1250 iso8859-2 cp852": "Gęś śpi na łące. Żółw idzie do źródła.",
    "cs cp1250 iso8859-2": "Děti šly přes řeku, protože už byl večer.",
    "hu cp1250": "A tűz előtt ülő fiú könyvet olvas.",
    "ru cp1251 koi8-r cp866 iso8859-5": "Кошка спит на окне.",
    "uk cp1251 koi8-u": "Їжак живе біля річки і їсть яблука.",
    "el cp1253 iso8859-7": "Άνοιξε την πόρτα και μπήκε στο σπίτι.",
    "tr cp1254": "Çocuklar ırmağın kıyısında koşuyor.",
    "he cp1255": "הילדים הולכים לבית הספר בבוקר.",
    "ar cp1256 iso8859-6": "ذهب الولد إلى المدرسة في الصباح.",
    "th cp874": "วันนี้อากาศดีมาก เราจะไปตลาด",
    "lt cp1257": "Vaikų būrys ėjo į mišką.",
    "ja cp932 euc-jp": "猫が窓の近くで寝ています。",
    "zh gb18030 cp950": "今天的天氣很好，我們去公園。",
    "de cp1252 mac-roman cp850": "Die Bären müssen über die große Straße.",
    "fr cp1252 mac-roman": "L'élève a déjà reçu sa fenêtre.",
}
SAVED = [(key.split()[0], codec, text) for key, text in TEXTS.items() for codec in key.split()[1:]]


@pytest.mark.parametrize(("lang", "codec", "text"), SAVED, ids=[f"{lang} {codec}" for lang, codec, _ in SAVED])
def test_one_sentence_is_enough_with_or_without_its_language(lang, codec, text):
    for known in (lang, None):
        with expecting(known):
            assert decode(text.encode(codec), "a.txt") == text


@pytest.mark.parametrize(
    ("data", "lang", "text"),
    [
        (b"\xe8as", "cs", "čas"),
        (b"tr\xe8s", "fr", "très"),
        (b"ko\xf1", "pl", "koń"),
        (b"a\xf1o", "es", "año"),
        (b"\xb4\xf3", "ko", "댕"),
        (b"\xb4\xf3", "zh-CN", "大"),
    ],
)
def test_the_language_settles_what_the_bytes_cannot(data, lang, text):
    with expecting(lang):
        assert decode(data, "a.txt") == text
    assert decode(data, f"news.{lang}.txt") == text


WESTERN = [
    *("don’t", "it’s", "‘so’", "“Hi”", "one—two", "1 – 2", "1990–95", "well…", "£5", "5 €", "20°C", "© 2020", "§ 4"),
    *(
        "10\xa0000",
        "a\xa0b",
        "½ cup",
        "3 m²",
        "2 × 3",
        "• one",
        "Acme®",
        "Acme™",
        "« oui »",
        "5 µm",
        "±2",
        "1º",
        "a · b",
    ),
    *("café", "naïve", "Zoë", "señor", "¿Qué?", "São", "Müller", "à la", "è vero", "Ørsted", "på", "École", "Straße"),
]


@pytest.mark.parametrize("times", [1, 200])
def test_one_sign_or_accent_in_plain_text_is_windows_1252(times):
    texts = [f"We saw {each} there.\n" * times for each in WESTERN]
    assert [text[:30] for text in texts if decode(text.encode("cp1252"), "a.txt") != text] == []


def test_a_short_text_that_is_partly_utf8_by_chance_is_not_taken_for_damaged():
    data = "学校图书馆".encode("gbk")
    assert len(data.decode("utf-8", "ignore")) >= 3
    assert decode(data, "a.txt") == "学校图书馆"


def test_a_wrong_language_gives_way_to_clear_evidence():
    with expecting("en"):
        assert decode("Кошка спит на окне.".encode("cp1251"), "a.txt") == "Кошка спит на окне."


def test_an_expected_language_outranks_the_name_and_ends_with_its_block():
    with expecting("pt_BR"):
        assert expected_language("polish.txt") == "pt"
    assert (expected_language("polish.txt"), expected_language("a.txt")) == ("pl", None)


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("de_gsd-ud-test.conllu", "de"),
        ("news.pt-BR.txt.gz", "pt"),
        ("UD_German-GSD/test.txt", "de"),
        ("korean-cp949.txt", "ko"),
        ("gold-latin.conllu", None),
        ("polished.txt", None),
        ("thaïlande.txt", None),
        ("germané.txt", None),
        ("gold.xx.txt", None),
        ("model.py", None),
    ],
)
def test_the_language_in_a_name(path, code):
    assert language_in_name(path) == code


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [
        ("a.txt", "Cats sleep.", ("en", "assumed")),
        ("a.txt", "12 ½", ("en", "assumed")),
        ("russian.txt", "Cats sleep.", ("en", "assumed")),
        ("bulgarian.txt", "Котките спят.", ("bg", "file name")),
        ("a.txt", "Кошки спят.", ("ru", "script")),
        ("a.txt", "Їжак живе біля річки.", ("uk", "script")),
        ("a.txt", "گربه کنار پنجره است", ("fa", "script")),
        ("a.txt", "ذهب الولد إلى المدرسة", ("ar", "script")),
        ("a.txt", "我用 Python 写程序", ("zh", "script")),
        ("a.txt", "東京都知事選挙の結果", ("ja", "script")),
        ("a.txt", "大韓民國은 民主共和國이다", ("ko", "script")),
        ("a.txt", "किसान खेत में है", ("hi", "script")),
        pytest.param("a.txt", "Terms of use. " * 2000 + "Η γάτα κοιμάται. " * 20_000, ("el", "script"), id="preface"),
    ],
)
def test_the_language_of_a_text(path, text, expected):
    assert infer_language([path], text) == expected
