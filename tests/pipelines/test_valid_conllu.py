"""Our CoNLL-U, judged by UD's own validator."""

import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import write
from udtools import Validator

from harness.adapters.pipelines.conllu import as_conllu
from harness.adapters.pipelines.spec import read_pipeline
from harness.adapters.setup import Setup
from harness.tools.apply.pipelines import prepare, process

pytestmark = pytest.mark.long

AWKWARD = [
    *"aB1_#=|.!。文 \t\n\u00a0\u2028\x85\x1b\u0301\u0338\u200b\ufeff\u212b\u1112\u1161",
    "\n\n",
    "n't",
    "# newpar",
]
OWN = (
    "def sentences(text):\n    return text.replace('.', '.\\0').split('\\0')\ndef tokens(text):\n    return list(text)"
)


@pytest.fixture(scope="module", params=["rules", "search", "own"])
def pipeline(request, tmp_path_factory):
    name, folder = request.param, tmp_path_factory.mktemp("pipeline")
    if name == "own":
        write(folder / "cutting.py", OWN)
        stages = (f'[[stage]]\ntask = "{task}"\nimpl = "cutting.py:{task}"\n' for task in ("sentences", "tokens"))
        name = write(folder / "own.toml", "".join(stages))
    return prepare(read_pipeline(name), Setup(lang="en"))


def written(pipeline, text):
    return "".join(as_conllu(process(pipeline, [text], "text")))


def complaints(conllu, folder):
    (file := folder / "out.conllu").write_text(conllu, "utf-8")
    state = Validator(lang="ud", level=2, output=(report := io.StringIO())).validate_files([str(file)])
    return "" if state.passed() else report.getvalue()


@settings(max_examples=5)
@given(st.lists(st.lists(st.sampled_from(AWKWARD), min_size=10, max_size=30).map("".join), min_size=30, max_size=30))
def test_awkward_text_is_valid_at_level_2(pipeline, tmp_path_factory, texts):
    text = "\n\n".join(["Cafe\u0301 \u1112\u1161 =\u0338.Yes!", *texts])
    assert complaints(written(pipeline, text), tmp_path_factory.mktemp("out")) == ""


def test_the_validator_can_refuse(pipeline, tmp_path):
    assert "missing-sent-id" in complaints(written(pipeline, "Hi.").replace("# sent_id = 1\n", ""), tmp_path)


@pytest.mark.parametrize("pipeline", ["own"], indirect=True)
def test_a_sentence_that_no_space_follows_says_so(pipeline):
    rows = [line.split("\t") for line in written(pipeline, "a.b. c.\n\nd.").splitlines()]
    assert [row[9] for row in rows if row[1:2] == ["."]] == ["SpaceAfter=No", "_", "_", "_"]
