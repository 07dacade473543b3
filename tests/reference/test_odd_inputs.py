"""Every word-level stage takes what is not an English word."""

import pytest

from harness.adapters.loading import build, find, wants_examples
from harness.adapters.options import parse_options
from harness.adapters.registry import entries
from harness.data.datasheets import get_datasheet
from harness.data.examples import read_split
from harness.tasks import get_task
from harness.tasks.capabilities.presenting import presented, training_examples
from harness.tasks.lemmas import Words
from harness.tasks.spelling import Written
from impls.reference.normalise.steps import STEPS

ODD = (
    "",
    " ",
    "007",
    "3.14",
    "🙂",
    "кошки",
    "猫",
    "İ",
    "ß",
    "'",
    "'s",
    "a" * 10_000,
    "ab" * 5_000,
    "y" * 10_000 + "ing",
)
ODD += ("a." * 5_000, "aab" * 3_333, "a" + "'s" * 5_000)
INPUTS = {
    "clean": ODD,
    "stems": ODD,
    "lemmas": (Words(ODD), Words(ODD, ("VERB",) * len(ODD)), Words(())),
    "spelling": [Written(word, ODD[:2], ODD[4:6]) for word in ODD],
    "normalise": (ODD, ()),
    "stopwords": (ODD, ()),
}
ROWS = [
    (entry, preset)
    for entry in entries()
    if entry.task in INPUTS and entry.name.startswith("ref/")
    for preset in entry.presets
]


@pytest.mark.parametrize(
    ("entry", "preset"), ROWS, ids=[f"{entry.task} {entry.name} {preset}" for entry, preset in ROWS]
)
@pytest.mark.long
def test_every_input_gets_a_valid_output(entry, preset):
    task, inputs = get_task(entry.task), INPUTS[entry.task]
    adapter, _ = build(find(entry.target), parse_options(preset, ""), {})
    if wants_examples(adapter):
        sheet = get_datasheet(
            {"normalise": "starter-messages", "clean": "starter-pages"}.get(entry.task, "starter-english")
        )
        adapter.fit(
            training_examples(task, [(case.input, case.gold) for case in read_split(task, sheet, "train", None).cases])
        )
    outputs = list(map(task.check, inputs, adapter.predict(presented(task, inputs))))
    assert len(outputs) == len(inputs)
    if entry.task == "spelling":
        assert [ranked[0] for ranked in outputs[:7]] == list(ODD[:7])


@pytest.mark.parametrize("name", STEPS)
def test_every_normalising_step_keeps_other_scripts(name):
    assert STEPS[name](ODD)[5:7] == ["кошки", "猫"]
