"""Whatever a user can store has a sample here, so that a later release is held to opening it."""

import json
import pkgutil
import tomllib
from importlib import resources
from pathlib import Path

import pytest

import nlpbench
from harness.protocol import Storable

HERE = Path(__file__).parent


def test_every_task_is_in_a_stored_run():
    stored = {task for path in HERE.glob("v*/*/run.json") for task in nlpbench.results(path.parent).task}
    assert stored == set(nlpbench.available("tasks").task)


def test_every_implementation_that_can_be_saved_has_a_stored_model():
    pytest.importorskip("kenlm")  # the one peer that the extra `dev` lacks
    registry = tomllib.loads((resources.files("harness.adapters") / "registry.toml").read_text("utf-8"))
    storable = {
        (task, name)
        for task in nlpbench.available("tasks").task
        for name, entry in registry[task].items()
        if entry.get("learns") and not entry["target"].startswith("@")
        if isinstance(pkgutil.resolve_name(entry["target"]), Storable)
    }
    models = (json.loads(path.read_bytes()) for path in HERE.glob("v*/models/*.json"))
    assert storable == {(model["task"], model["impl"]) for model in models}
