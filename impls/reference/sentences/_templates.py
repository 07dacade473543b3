"""The templates of the features of a gap between two words.

Each template joins some attributes of words, or facts about the gap. Word -1 is just before it and word +1 just after.
`first` and `last` are the ends of the sentence that the rules put the gap in, `behind` and `ahead` are how far off
those are, and `opens` and `closes` say that they are the paragraph's ends too. Saved models depend on the order.
"""

AS_WRITTEN = """
    text-1  core-1  core-2  core-3  text+1  core+1  core+2  core+3  ending-1  ending+1
    core-1,core+1  core-2,core-1  core+1,core+2  closing-1,text+1  closing-1,shape+1,opening+1
    core-1,closing-1,shape+1  shape-1,closing-1,core+1,shape+1  kind-1,closing-1,core+1  core-1,kind+1,shape+1
    shape-1,closing-1,opening+1,shape+1  kind-1,closing-1,kind+1,shape+1  shape-1,closing-1,kind+1,shape+1
    closing-1,shape+1,shape+2  closing-1,shape+1,kind+1,kind+2  closing-1,shape+1,closing+1,kind+2
    shape-2,closing-2,shape-1,closing-1,shape+1  kind-2,kind-1,closing-1,shape+1  closing-2,core-1,shape+1
    shape-1,shape+1,closing+1,shape+2,shape+3  closing-1,shape+1,core+2  shape+1,kind+1,kind+2,kind+3
    shape-3,shape-2,shape-1,shape+1  core-2,shape-1,shape+1  shape-2,shape-1,shape+1,shape+2

    case+1,closing-1  case+1,shape-1,closing-1  case-1,case+1,closing-1  case+1,case+2,closing+1
    case+1,kind-1,closing-1  case-2,case-1,case+1,case+2  case+1,kind+2,closing-1  core-1,case+1

    rules  rules,closing-1  rules,kind-1,shape+1  rules,kind+1,shape+1  rules,core+1,shape+1
    behind,rules,closing-1,shape-1,shape+1  behind,core-1,shape+1  behind,core+1,shape+1  behind,opens,closing-1
    ahead,rules,closing-1,shape-1,shape+1  ahead,core-1,shape+1  ahead,core+1,shape+1  ahead,closes,closing@last
    behind,kind@first,closing-1,shape+1  behind,core@first  rules,closing@last,closes,shape-1,shape+1
    behind,ahead,rules,closing@last  rules,closing-1,opening@first,shape@first,shape+1
"""
"""The words with their capitals and punctuation, and what the rules say."""

DETAILS = """
    start+1,letter+1,stop-1  suffix-1,stop-1,letter+1  suffix-1,start+1  outline-1,outline+1
    outline-2,outline-1,letter+1  outline-1,letter+1  outline+1,stop-1  outline+1,outline+2,stop-1
    spaced,closing-1,letter+1  length-1,closing-1,letter+1  capitals+1,letter+1,closing-1
    capitals+1,letter+1,capitals-1,letter-1,stop-1  capitals+1,letter+1,capitals+2,letter+2,stop-1
    cased-1,stop-1,letter+1  cased+1,stop-1,letter-1  cased-1,cased+1  cased+1,cased+2,stop-1
    coarse-1,coarse+1,letter+1,stop-1
"""
"""More of the words as they are written, from the attributes of `DetailedWords`."""

BARE = """
    core-1  core-2  core+1  core+2  core+3  core-1,core+1  core-2,core-1  core+1,core+2  core+1,core+2,core+3
    ending-1  suffix-1  suffix+1  start+1  ending-1,core+1  class-1,core+1  core-1,class+1  core+1,class+2
    class-2,core-1  class-2,class-1,class+1  class-1,class+1,class+2  class+1,class+2,class+3

    cluster-2  cluster-1  cluster+1  cluster+2  cluster-1,core+1  core-1,fine+1  fine-2,fine-1  fine-1,fine+1
    fine+1,fine+2  coarse-1,coarse+1  coarse-2,coarse-1,coarse+1  coarse-1,coarse+1,coarse+2
    coarse+1,coarse+2,coarse+3
"""
"""The words without capitals or punctuation, so that every boundary teaches what an unmarked one looks like."""

CASED = """
    letter+1  core+1,letter+1  core-1,letter+1  core+2,letter+1  core-2,letter+1  seen+1,letter+1
    suffix-1,letter+1  suffix+1,letter+1  core-1,letter-1,letter+1  core+1,letter+1,letter+2
    core+1,core+2,letter+1  core-2,core-1,letter+1  letter+1,letter+2,core+3  letter-2,letter-1,letter+1,letter+2
    shape-1,shape+1  shape-2,shape-1,letter+1  class-1,letter+1,class+1  letter+1,class+1,class+2

    cased-1,letter+1  cased+1,letter-1  cased-1,cased+1  cased+1,cased+2  cased-2,cased-1,letter+1
    letter+1,coarse+2,coarse+3  capitals+1,letter+1  capitals+1,letter+1,capitals+2,letter+2
    capitals+1,letter+1,capitals-1,letter-1
"""
"""The words with capitals but without punctuation, to tell the start of a sentence from the start of a name."""


def _runs(lengths: range, reach: int) -> str:
    """A template for each run of letters that has one of `lengths` and is within `reach` of the gap."""
    places = [f"text{place:+}" for place in range(-reach, reach + 1) if place]
    return " ".join(",".join(places[at : at + length]) for length in lengths for at in range(len(places) - length + 1))


LETTERS = f"""
    {_runs(range(1, 3), 6)}  {_runs(range(3, 4), 3)}  {_runs(range(4, 5), 4)}
    rules  rules,closing-1,shape+1  shape-2,shape-1,opening+1,shape+1,shape+2  spaced,closing-1
"""
"""For a text that is cut into letters, each of which then counts as a word."""

NEAR_LETTERS = _runs(range(1, 4), 3)
"""A second and narrower opinion on such a text."""
