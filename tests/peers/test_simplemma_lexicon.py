"""Our lemmatiser with simplemma's dictionaries."""

import pytest

from harness.protocol import Example, Unavailable

pytest.importorskip("simplemma")

from impls.extras.simplemma_lexicon import AnalogyWithDictionary
from impls.reference.lemmas.analogy import Analogy

FRENCH = "chevaux cheval,étaient être,yeux œil,vont aller,sut savoir,eut avoir,faites faire,table table,mur mur"


@pytest.mark.long
def test_it_knows_irregular_forms_that_only_the_dictionary_has():
    examples = [Example([word], [lemma]) for word, lemma in map(str.split, FRENCH.split(","))]
    with_dictionary, without = AnalogyWithDictionary("fr"), Analogy("fr")
    with_dictionary.fit(examples)
    without.fit(examples)
    assert with_dictionary.predict([["naquit"], ["viendront"]]) == [["naître"], ["venir"]]
    assert without.predict([["naquit"], ["viendront"]]) == [["naquit"], ["viendront"]]


def test_a_language_without_a_dictionary_is_unavailable():
    with pytest.raises(Unavailable, match="no dictionary for the language 'vi'"):
        AnalogyWithDictionary("vi")
