"""The features of the lemmatiser's three decisions. Each is one fact, or a combination of facts with `+` between them.

The facts are the fields of `WordFacts` and `LemmaFacts`, and for `COMPOUND` those of `GapFacts`.
"""

LEMMA = """
    seen+uses  by_ending+uses  by_front  by_stem+uses  by_stem+roughly_by_ending
    known+roughly_by_ending+same  known+dropped_length  known+lemma_length  known+added  known+same+shape
    same+length  same+capitals  same+end1  same+lemma_end2+shape  same+before
    change+joint  change+shape  change+start1  change+length  change+roughly_by_ending
    change+before  change+before_end  change+before2  added+after_end
    lemma_end4  dropped_start+joint  dropped_start+paradigm  added+paradigm
    lemma+word  lemma+before  lemma+before_end  lemma+after  lemma+after_end
""".split()
"""Which candidate is the lemma."""

WITH_LEXICON = """
    listed+offers+uses  listed+same+shape  listed+change  from_listed
    lemma_class+same+uses  lemma_class+change  lemma_class+change+word_class  lemma_class+same+before
    in_lexicon+offers+known  in_lexicon+roughly_by_ending  in_lexicon+lemma_length
""".split()

WITH_TAGS = """
    with_tag+uses  change+tag  same+tag  lemma+tag  change+tag+tag_before  lemma_class+tag+same  lemma_end2+tag
""".split()

CAPITAL = """
    shape+usual_case  capitals+usual_case  lemma  shape+lemma  shape+lemma_end2  shape+lemma_end4  shape+lemma_class
    shape+same  shape+change  shape+length  shape+before  shape+after  shape+tag
""".split()
"""Whether the lemma has a capital."""

COMPOUND = """
    remembered  left_length+right_length  left2  left3  left4  right2  right3  right4
    left1+right1  left2+right1  left1+right2  left2+right2
    left_known+left_length  right_known+right_length  left_known+right_known  right_starts_stem+right_length
    left_listed+left_length+right_listed  right_listed+right_length  left_listed+right_listed+whole_listed
    left_known+right_listed  left1+right_listed+left_listed
""".split()
"""Whether a gap between two letters of the lemma parts a compound."""
