"""Every reader that we wrote, behind one function. `python tests/fuzzing.py` gives it to atheris."""

import contextlib
import io
import logging
import sys
import tempfile
from pathlib import Path

from harness.adapters.pipelines.spec import read_pipeline
from harness.analysis.gate.baseline import read_baseline
from harness.data.examples import read_own, tasks_for
from harness.data.suites import read_suite
from harness.errors import InputError
from harness.formats.decoding import decode
from harness.formats.detect import SETS, detect
from harness.formats.files import TextFile
from harness.formats.lexicons import read_lexicon, read_replacements
from harness.formats.streaming import stream_lines
from harness.metrics.evalb.parameters import read_parameters
from harness.runner.predictions import read_predictions
from harness.tasks import all_tasks, get_task
from harness.tasks.capabilities.reading import read_shared, recognises
from impls.reference.parse.notation import read_grammar

CONLLU = "# newdoc\n# text = I can't.\n" + "".join(
    f"{number}\t{form}\t{form}\tPRON\t_\t_\t_\t_\t_\t{misc}\n"
    for number, form, misc in map(
        str.split, ["1 I CorrectForm=i", "2-3 can't SpaceAfter=No", "2 ca _", "3 n't _", "4 . _"]
    )
)
TREE = "( (S (NP-SBJ (-NONE- *) (NN rain)) (VP (VBD fell)) (. .)) )\n"
COLLECTION = {
    "docs": "<DOC><DOCNO>a</DOCNO><TEXT>fish</TEXT></DOC>\n",
    "queries": '{"id": 7, "text": "fish"}\n',
    "qrels": "7 0 a 1\n",
}
SAMPLES = [
    CONLLU,
    TREE,
    *COLLECTION.values(),
    "<top><num> 7 <title> fish</top>\n",
    "7 Q0 a 1 0.5 run\n",
    "40 460 470 13\n",
    'Title\nword;stem;parts;correction;count\n"cats";cat;cat+s;cats;3\n',
    "u\tyou\nr\tare\n\nteapot\ttea @@pot\t001\n",
    '[{"input": ["u"], "output": ["you"]}]',
    '{"text": "I go. Hi", "tokens": ["I", "go", ".", "Hi"], "lemmas": "I go . hi", "sents": [[0, 5], [6, 8]]}\n',
    '[{"text": "I go", "tokens": [{"start": 0, "end": 1, "pos": "PRON"}, {"start": 2, "end": 4, "lemma": "go"}]}]',
    '{"text": "au x", "tokens": ["au", "a", "le", "x"], "head": ["None", 1, 1, 0], "tree": "(S (X a))"}',
    '{"text": "I go", "label": [[0, 1, "W"], [2, 4, "W"]]}\n{"sentences": [["a", "b"], ["c"]]}\n',
    "text,tokens\nI go.,\"['I', 'go', '.']\"\n",
    "-DOCSTART- -X- O\n\nI PRON O\ngo VERB O\n. PUNCT O\n",
    "# global.columns = FORM LEMMA\ncats\tcat\n",
    '{"page": {"articleBody": "text"}}',
    '<html><meta charset="koi8-r"><p>text',
    "One line. The/at end/nn\nI can't.\tI ca n't .\n",
    "%start S\nS -> NP 'fell' [1.0]\nNP -> 'rain' [0.5] | NP NP [0.5]\n",
    "CUTOFF_LEN 40\nDELETE_LABEL TOP\nEQ_LABEL ADVP PRT\n",
    'version = 1\n[[benchmark]]\ntask = "tokens"\ntest = "a"\ngrid = { h = [1] }\n',
    'version = 1\n[[stage]]\ntask = "stems"\nimpl = "ref/porter:a=1"\nalternatives = ["lemmas ref/rules"]\n',
]
_GOLD = {"conllu": CONLLU, "trees": TREE, "table": "cats\tcats\n", "messages": "u\tyou\n"}


def _as_gold(task, format):
    def read(file):
        recognises(task, format, file)
        return [task.size(case) for case in task.read(format, [file])]

    return read


def _as_own(task):
    return lambda file: [task.size(case) for case in read_own(task, file, None).cases]


def _as_predictions(task):
    format = next((each for each in task.formats if each in _GOLD), None)
    cases = task.read(format, [TextFile("gold", _GOLD[format])]) if format else ()
    inputs = [case.input for case in cases] or task.warm_up
    return lambda file: read_predictions(task, inputs, file)


def _in_set(task, others, name):
    def read(file):
        files = [TextFile(*each) for each in (others | {name: file.text}).items()]
        return list(task.read(task.formats[-1], files)), read_shared(task, files)

    return read


def _from_disk(read):
    def through_a_file(file):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "file.toml").write_text(file.text, "utf-8")
            return read(path)

    return through_a_file


def _grammar(file):
    with contextlib.suppress(ValueError):  # the library's own error, since it knows nothing of the harness
        read_grammar(file.text, file.name)


READERS = [
    detect,
    read_lexicon,
    read_replacements,
    read_parameters,
    _grammar,
    *(_as_gold(task, format) for task in all_tasks() for format in task.formats if format not in SETS),
    *(_as_own(task) for task in all_tasks() if task.formats[-1] not in SETS),
    lambda file: tasks_for(file, None),
    _as_gold(get_task("lm"), "brown"),
    *map(_as_predictions, all_tasks()),
    *(_in_set(get_task("retrieval"), COLLECTION, name) for name in COLLECTION),
    _in_set(get_task("clean"), {"page.html": "<p>text"}, "texts.json"),
    *map(_from_disk, (read_suite, read_pipeline, read_baseline)),
]


def read_every_way(data):
    with contextlib.suppress(InputError):
        list(stream_lines(io.BytesIO(data), "file", None))
    with contextlib.suppress(InputError):
        file = TextFile("file", decode(data, "file"))
        for read in READERS:
            with contextlib.suppress(InputError):
                read(file)


if __name__ == "__main__":
    import atheris

    logging.disable()
    with tempfile.TemporaryDirectory() as corpus:
        for number, sample in enumerate(SAMPLES):
            (Path(corpus) / str(number)).write_text(sample)
        atheris.instrument_all()
        atheris.Setup([*sys.argv, corpus], read_every_way)
        atheris.Fuzz()
