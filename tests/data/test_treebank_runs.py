import pytest
from support import conllu, figures, write

import nlpbench

pytestmark = pytest.mark.usefixtures("here")


def test_a_folder_is_run_and_reported_by_its_name(here):
    write("data/UD_German-Own/de_own-ud-test.conllu", conllu("Es regnet~ .", "Gut so"))
    write("data/suite.toml", '[[benchmark]]\ntask = "tokens"\ndataset = "UD_German-Own"\nimpls = ["ref/whitespace"]')
    for asked in ({"dataset": here / "data/UD_German-Own"}, {"suite": "data/suite.toml"}):
        results = nlpbench.run("tokens", impls="ref/whitespace", out="out", **asked)
        assert set(results.dataset) == {"UD_German-Own"}
        assert figures(results, "f1") == {"ref/whitespace": pytest.approx(200 * 3 / (4 + 5))}
        assert str(here) not in (here / "out/report.md").read_text("utf-8")
