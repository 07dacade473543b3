"""The abbreviations and signals of legal and scholarly citations. Lists are in lower case, without the full stop."""

from impls.reference._word_lists import word_set

_COURTS_AND_REPORTS = "ct cts cir dist cty cnty supp rptr bankr crim civ jud prob juv mun trib cl commw eng austl eur"
_LAWS_AND_PAPERS = """
    const amdt stat stats regs ordin proc evid sess cong legis parl res ch subch subd subdiv subsec subpara
    tit pts secs paras chs cls sched reorg procl treas envtl elec educ agric transp util veh welf prac unif
    aff decl dep tr exh exs dkt br mot mem compl pl def defs resp stip interrog arg
"""
_JOURNALS_AND_BOOKS = """
    harv colum vand nw vill hist pol sci soc acad amer journ
    biol phys physiol pharmacol immunol microbiol biochem biophys genet mol clin exp surg neurol lett
    eds edn vols transl repr suppl ser pg pgs n nn fn fns ff cit eqs refs
"""
_PLACES_AND_FIRMS = """
    ia ind kans nebr oreg wisc ont que sask qld
    ins mut indus sys servs prods hosp auth bd comm cos distrib equip grp inv mgmt mktg pac atl pharm
    ry sav sch twp constr consol
"""

CITED = word_set(f"{_COURTS_AND_REPORTS} {_LAWS_AND_PAPERS} {_JOURNALS_AND_BOOKS} {_PLACES_AND_FIRMS}")
"""With a capital, seldom anything but abbreviations inside a citation or a name: *Cir.*, *Stat.*, *Harv.*, *Ins.*"""

CITED_OR_PLAIN = word_set("""
    admin alta am amend ann app apps ark arts brit bull bus cal cap cas cent cert chem chi cod com comp cons del dev
    dig dir doc docs dom econ ed ex exec fam fed fin gaz geo haw ill int intell la lab lib loc mag mass me med miss mo
    nat op ops or ord ore pa pat pen penn pet phil prop psych pub rec reg rel rul scot so stan sup super tech ter trans
    vet vic wash west
""")
"""Also words or names, so abbreviations only where more of a citation follows: *Mass. Gen. Laws*, *Fed. R. Civ. P.*"""

CITED_IN_LOWER_CASE = word_set("p pp pg pgs n nn fn ed eds art arts col cl ch cert")
"""Abbreviations even in lower case, before a number or a word in lower case: *p. vii*, *3d ed. 1940*, *cert. denied*"""

BEFORE_PARTY = ("ex rel", "sub nom")
"""A name follows these: *State ex rel. Doe*."""

SAME_SOURCE = word_set("id ibid idem")
"""These stand for the source that was cited last, and are often a whole sentence."""

SIGNALS = word_set("see cf accord contra compare id ibid accordingly thus therefore moreover furthermore")
"""With a capital, these begin a citation or the next step of an argument, whatever abbreviation comes before."""
