"""`QUOTE_LABEL` beside other quotes. Each expected row is what the C program printed for those trees."""

import pytest

from harness.metrics.evalb.parameters import Parameters
from harness.metrics.evalb.scoring import ERROR, VALID, score_pair

PARAMETERS = Parameters(deleted={"''", "``", ":"}, quote_tags={"''", "``", ":", "POS", "NN"})


@pytest.mark.parametrize(
    ("gold", "test", "row"),
    [
        ("(S (NP (`` /) ('' ')))", "(S (VP (NN /) (NN ')))", (2, ERROR, 0, 0, 0, 0, 0, 0)),
        ("(S (VP ('' \") (NN ')))", "(S (VP (POS \") (NN ')))", (2, ERROR, 0, 0, 0, 0, 0, 0)),
        ("(S (NP (: ') (NP ('' '))))", "(S (VP (POS ') (POS ')))", (2, VALID, 1, 2, 2, 0, 2, 0)),
        ("(S (NP (: ') (NN ') ('' ')))", "(S (VP (: ') (NP (NN ')) (POS ')))", (3, VALID, 1, 2, 3, 0, 3, 0)),
    ],
)
def test_quotes_are_put_back_as_the_c_program_does(gold, test, row):
    assert score_pair(gold, test, PARAMETERS)[:8] == row


@pytest.mark.parametrize("quotes", [20, 21])
def test_more_quotes_than_the_c_program_has_room_for_are_announced(quotes, caplog):
    tree = "(S " + "(POS ') " * quotes + ")"
    assert score_pair(tree, tree, PARAMETERS, 7).matched == 1
    assert ("7 : More than 20 quotes" in caplog.text) == (quotes > 20)
