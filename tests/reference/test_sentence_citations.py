"""The rule-based splitter on citations, footnotes and page marks. A bar marks where a reader ends a sentence."""

import pytest
from support import strings

from impls.reference.sentences.rules import Rules


def assert_splits(marked):
    assert strings(Rules(), marked.replace("|", "")) == [sentence.strip() for sentence in marked.split("|")]


@pytest.mark.parametrize(
    "marked",
    [
        "The claim fails.| Lund v. Ames, 14 F. Supp. 2d 90, 93 (S.D. Ohio 1998).| We dismiss it.",
        "Fed. R. Civ. P. 56 governs.| Mass. Gen. Laws ch. 12, § 3 does not.",
        "Tex. Fam. Code Ann. § 6.001 (West Supp. 2004).| Neither party disputes it.",
        "Oda sued Harbor Mut. Ins. Co. in 2003.| She lost, cert. denied, and paid.",
        "State ex rel. Imes v. Ott is older.| It binds us, e. g., on costs.",
        "The point is at p. xii and in n. 4.| Nobody read Art. IV or the 2d ed. 1950 reprint.",
        "He agreed.| Id. at 12.| She did not.| Id.| Neither appealed.| Ibid.| Costs follow.",
        "It was sold in the U.S.| See Tr. 40.| Cf. Lund, supra.",
        "It is in J. Biol. Chem. 270, 115.| Others disagree.",
    ],
)
def test_the_abbreviations_of_citations_end_no_sentence(marked):
    assert_splits(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "It was settled in Orr v. Pike, 3 Zab. 112, 115.| Nothing has changed.",
        "Read 41 Quux. Zool. Gaz. 2d 7 (1901).| Then decide.",
        "The rule is old (Zam. Wug. 1888) and sound.| Apply Wug. § 12 here.",
    ],
)
def test_the_shape_of_a_citation_gives_away_an_abbreviation_that_no_list_has(marked):
    assert_splits(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "We went to Mass.| Nobody else came.",
        "Thanks, Ed.| Hope to see you and Ann.| Best wishes.",
        "I took the dog to the vet.| 3 hours later we left.",
        "They appealed to the Ninth Cir.| The appeal failed.",
        "We met in 1990 in Paris.| 20 people came.",
        "(It rained.| We stayed.)| Then we left.",
    ],
)
def test_a_word_that_only_looks_like_part_of_a_citation_ends_a_sentence(marked):
    assert_splits(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "[7]| The statute was repealed.",
        "[ Footnote 2 ]| See the record.",
        "*311| We turn to costs.| [*312]| They are modest.",
        "[7] and [8] agree.| So do we.",
        "It was repealed.[7]| Nobody noticed *312 Ames leave.",
    ],
)
def test_a_footnotes_label_and_a_pages_mark_stand_alone_only_before_a_sentence(marked):
    assert_splits(marked)
