"""English abbreviations that end in a full stop, by what the stop says about the sentence. Lists are in lower case."""

from impls.reference._word_lists import word_set

LEADING = word_set("""
    mr mrs ms mx messrs mme mlle dr drs prof rev fr hon pres gov sen sens rep reps amb atty supt insp det
    gen col lt maj capt cpt cmdr adm brig sgt cpl pvt
    mt ft st ste
    vs v cf viz e.g i.e eg ie approx appx incl excl esp attn p.s p.p.s ps
""")
"""Something always follows these, so they never end a sentence: *Dr. Okoro*, *e.g. Paris*."""

TRAILING = word_set("""
    inc corp co ltd plc llc bros assn assoc dept div univ inst intl natl govt mfg mgr asst
    jr sr esq ph.d b.sc m.sc
    ave blvd rd hwy ln pkwy apt bldg rm sq
    jan feb apr jun jul aug sep sept oct nov dec
    mon tue tues thu thur thurs fri
    ala ariz calif colo conn fla ga kan ky md mich minn mont neb nev okla tenn tex va vt wis wyo
    oz lb lbs pt qt tsp tbsp yd hr hrs mins yr yrs wk wks
    etc al ibid misc avg acct pls
""")
"""These may stand anywhere, and at the end of a sentence their stop serves twice: *... at Acme Inc.*"""

BEFORE_NUMBER = word_set("no nos p pp vol fig figs sec art ch chap para eq ext tel ph ref est ca c mar sat sun wed")
"""Ordinary words too, which are abbreviations only in front of a number: *No. 5*, but *I said no.*"""

DEGREE = (
    r"(?:[BMD]|Ph|LL|Ed|Sc|Th|Psy|Pharm)"
    r"(?:\.(?:Sc|Ed|Eng|Tech|Phil|Comm?|Arch|Pharm|Litt|Mus|Des|Div|Th|Res|St|[A-Z])){1,4}"
)
"""A pattern for an academic degree as it is written, less its last full stop: *B.Sc*, *M.Tech*, *LL.B*."""

EXCLAIMED_NAMES = word_set("yahoo jeopardy joomla wham yum")
"""Names that are written with an exclamation mark, which like an abbreviation's stop need not end a sentence."""


def abbreviation_kind(word: str) -> str:
    """`"title"` for a word in `LEADING`, `"abbreviation"` for one in `TRAILING`, and otherwise `""`.

    `word` is in lower case, without its last full stop.
    """
    return "title" if word in LEADING else "abbreviation" if word in TRAILING else ""
