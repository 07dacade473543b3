"""Today's code offers all that each release did. `surface.py` says how to record a release."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest
from released.compatibility import breaks
from released.surface import PARTS, describe

import nlpbench

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@cache
def today(part):
    return PARTS[part]()


def test_the_first_recorded_release_is_among_those_checked():
    assert "56a4471" in [path.stem for path in RELEASES]


@pytest.mark.long
def test_the_python_reference_names_every_function_and_column():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")
    sections = {name: text for text in page.split("\n## ")[1:] for name in text.partition("\n")[0].split(", ")}
    functions = [name for name in nlpbench.__all__ if name.islower()]
    assert sorted(sections) == sorted(functions)
    for call, columns in today("columns")["names"].items():
        assert [each for each in columns if f"`{each}`" not in sections[call.partition(",")[0]]] == [], call


@pytest.mark.long
@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_that_was_released_is_gone_or_changed(release, part):
    if part == "implementations":
        pytest.importorskip("kenlm")  # the one peer that the extra `dev` lacks
    released = json.loads(release.read_text("utf-8"))[part]
    assert released["names"]
    assert breaks(released, today(part)) == []


def changes(old, new):
    parts = [{"names": {}, "calls": {}} for _ in range(2)]
    for thing, part in zip((old, new), parts, strict=True):
        describe("it", thing, part)
    return breaks(*parts)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (lambda a, b=1: 0, lambda a, b=1, c=2, *, d=3, **more: 0, []),
        (lambda a: 0, lambda a=1: 0, []),
        (lambda a, /, *rest: 0, lambda renamed, /, *others: 0, []),
        (lambda *, a=1, b=2: 0, lambda b=2, a=1: 0, []),
        (lambda a, b=1: 0, lambda a: 0, ["b is gone"]),
        (lambda a, b=1: 0, lambda a, c=1: 0, ["b is gone"]),
        (lambda a, b: 0, lambda b, a: 0, ["a is no longer at position 1", "b is no longer at position 2"]),
        (lambda a, b=1: 0, lambda a, c=2, b=1: 0, ["b is no longer at position 2"]),
        (lambda a, b=1: 0, lambda a, *, b=1: 0, ["b is no longer at position 2"]),
        (lambda *rest: 0, lambda a=1, *rest: 0, ["*rest is no longer at position 1"]),
        (lambda a: 0, lambda a, /: 0, ["a can no longer be given by keyword"]),
        (lambda a: 0, lambda a, b: 0, ["b is new and required"]),
        (lambda a: 0, lambda a, *, b: 0, ["b is new and required"]),
        (lambda a=1: 0, lambda a=2: 0, ["the default of a was 1, and is 2"]),
        (lambda a=None: 0, lambda a: 0, ["the default of a was None, and is gone"]),
        (lambda **more: 0, lambda *rest: 0, ["**more is gone"]),
        ("</s>", "<end>", ["the value '</s>' is gone"]),
    ],
)
def test_a_change_is_reported_only_if_it_could_break_a_caller(old, new, expected):
    assert changes(old, new) == [f"it: {each}" for each in expected]


def test_changes_to_a_class_are_reported():
    @dataclass
    class Old:
        size: int = 1

        @property
        def words(self): ...
        def split(self, text): ...
        def save(self, path): ...

    @dataclass
    class Grown(Old):
        seed: int = 0

        def load(self, path): ...

    @dataclass
    class Broken:
        length: int = 1

        def words(self): ...
        def split(self, sentence): ...

    assert changes(Old, Grown) == []
    assert set(changes(Old, Broken)) == {
        "it: size is gone",
        "it: words is gone",
        "it.save: is gone",
        "it.split: text is gone",
        "it.split: sentence is new and required",
    }


def test_a_lost_column_or_command_is_reported_and_a_new_one_is_not():
    released = {"names": {"run": ["task", "value"]}, "calls": {"nlpbench list": ["/", "*", "--all=False"]}}
    grown = {"names": {"run": ["task", "unit", "value"], "new": []}, "calls": released["calls"] | {"nlpbench new": []}}
    assert breaks(released, grown) == []
    assert breaks(released, {"names": {"run": ["task"]}, "calls": {}}) == [
        "nlpbench list: is gone",
        "run: value is gone",
    ]
