"""Describing the public surface of the nlpbench that is imported, in the form that `compatibility.py` compares.

To record a release, check it out in a folder and run this with that folder first on the path. A recorded file is never
changed.

    PYTHONPATH=FOLDER python tests/released/surface.py > tests/released/COMMIT.json
"""

import inspect
import json
import pickle
import pkgutil
import subprocess
import sys
import tempfile
import tomllib
import typing
from collections.abc import Iterable, Iterator
from importlib import import_module
from inspect import Parameter
from pathlib import Path

import typer

import nlpbench
from harness.cli.main import app

ROOT = Path(nlpbench.__file__).parent.parent
STORED = Path(__file__).parent.parent / "stored/v1"

_PLUGIN_PROBE = """
import inspect, pathlib, pickle

def test_probe(nlpbench_check):
    found = [each.replace(annotation=each.empty) for each in inspect.signature(nlpbench_check).parameters.values()]
    pathlib.Path("parameters").write_bytes(pickle.dumps(found))
"""


def python() -> dict:
    """The names in each public `__all__`, with the parameters of functions and the members of classes."""
    part: dict = {"names": {}, "calls": {}}
    for module in map(import_module, ["nlpbench", "harness.protocol", *_public_modules("impls.reference")]):
        if names := sorted(getattr(module, "__all__", ())):
            part["names"][module.__name__] = names
        for name in names:
            describe(f"{module.__name__}.{name}", getattr(module, name), part)
    describe("harness.registry.Entry", import_module("harness.registry").Entry, part)
    return part


def describe(key: str, thing: object, part: dict) -> None:
    """Add a function, a class or a string constant to `part`, under `key`."""
    if isinstance(thing, str):
        part["names"][key] = [f"the value {thing!r}"]
    elif inspect.isfunction(thing) or hasattr(thing, "__wrapped__"):
        part["calls"][key] = _written(inspect.signature(thing).parameters.values())
    elif inspect.isclass(thing):
        _describe_class(key, thing, part)


def _describe_class(key: str, cls: type, part: dict) -> None:
    built_in = [base for base in cls.__mro__ if base.__module__ == "builtins"]
    ours = [base for base in cls.__mro__ if base not in built_in and base.__module__ not in ("typing", "abc")]
    members = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base)) if name[0] != "_"}
    part["names"][key] = [f"the base {base.__name__}" for base in built_in[:-1]]
    has_own_constructor = any({"__init__", "__new__"} & vars(base).keys() for base in ours)
    if typing.Protocol not in cls.__bases__ and (has_own_constructor or built_in == [object]):
        part["calls"][key] = _written(inspect.signature(cls).parameters.values())
    for name in sorted(members):
        member = inspect.getattr_static(cls, name, None)
        if inspect.isfunction(member) or isinstance(member, classmethod | staticmethod):
            parameters = list(inspect.signature(getattr(cls, name)).parameters.values())
            part["calls"][f"{key}.{name}"] = _written(parameters[1:] if inspect.isfunction(member) else parameters)
        else:
            part["names"][key].append(name)


def _public_modules(package: str) -> Iterator[str]:
    yield package
    for module in pkgutil.iter_modules(import_module(package).__path__, f"{package}."):
        if "._" not in module.name:
            yield from _public_modules(module.name) if module.ispkg else [module.name]


def _written(parameters: Iterable[Parameter]) -> list[str]:
    """Parameters as in a signature without annotations, `/` and `*` included."""
    written, last = [], None
    for each in parameters:
        if last == Parameter.POSITIONAL_ONLY != each.kind:
            written.append("/")
        if each.kind == Parameter.KEYWORD_ONLY and last not in (Parameter.KEYWORD_ONLY, Parameter.VAR_POSITIONAL):
            written.append("*")
        stars = {Parameter.VAR_POSITIONAL: "*", Parameter.VAR_KEYWORD: "**"}.get(each.kind, "")
        written.append(stars + each.name + ("" if each.default is each.empty else f"={_value(each.default)}"))
        last = each.kind
    return written + ["/"] * (last == Parameter.POSITIONAL_ONLY)


def _value(default: object) -> str:
    """A default, in a form that is the same in every process and on every system."""
    if isinstance(default, set | frozenset):
        return repr(sorted(default))
    if isinstance(default, Path):
        return repr(default.as_posix())
    return default.__name__ if inspect.isroutine(default) else repr(default)


def commands() -> dict:
    """Each command as a call: its arguments by position, and its flags by keyword."""
    part: dict = {"names": {}, "calls": {}}
    pending = [("nlpbench", typer.main.get_command(app))]
    for key, command in pending:
        pending += [(f"{key} {name}", each) for name, each in getattr(command, "commands", {}).items()]
        arguments, flags, forms = [], [], []
        for each in command.params:
            default = "" if each.required else f"={_value(each.default)}"
            if each.param_type_name == "argument":
                arguments.append(each.name + default)
                forms += [f"several values for argument {len(arguments)}"] * (each.nargs == -1)
            elif each.expose_value:  # which leaves out Typer's own flags for shell completion
                names = [*each.opts, *each.secondary_opts]
                flags += [name + default for name in names]
                forms += [name if each.is_flag else f"{name} VALUE" for name in names]
                forms += [f"{name} more than once" for name in names if each.multiple]
        part["calls"][key], part["names"][key] = [*arguments, "/", "*", *flags], forms
    return part


def catalogue() -> dict:
    """The tasks with their metrics, the datasets with their splits and tasks, the suites, and the pipelines."""
    names = {f"metrics of {row.task}": row.metrics.split(", ") for row in nlpbench.available("tasks").itertuples()}
    for dataset in nlpbench.available("datasets").dataset:
        answers = nlpbench.available("datasets", dataset).set_index("question").answer
        names |= {
            f"{question} of {dataset}": answers[question].split(", ")
            for question in ("splits", "tasks")
            if question in answers
        }
    names["suites"] = sorted(path.stem for path in (ROOT / "datasets/suites").glob("*.toml"))
    for row in nlpbench.available("pipelines").itertuples():
        names[f"stages of the pipeline {row.pipeline}"] = row.stages.split(", ")
    return {"names": names, "calls": {}}


def implementations() -> dict:
    """Each task's implementations, their options, and the choices of an option. The extra `peers` must be installed."""
    part: dict = {"names": {}, "calls": {}}
    registry = tomllib.loads(next((ROOT / "harness").rglob("registry.toml")).read_text("utf-8"))
    for row in nlpbench.available("impls").itertuples():
        if row.impl not in registry.get(row.task, ()):  # it is from a plug-in
            continue
        part["names"].setdefault(f"implementations of {row.task}", []).append(row.impl)
        target = registry[row.task][row.impl]["target"]
        if not target.startswith("@"):  # a pipeline's options are its stages, which `catalogue` has
            cls, key = pkgutil.resolve_name(target), f"{row.task} {row.impl}"
            options = inspect.signature(cls, eval_str=True).parameters.values()
            part["calls"][key] = _written(each.replace(kind=Parameter.KEYWORD_ONLY) for each in options)
            if choices := [f"{each.name}={choice}" for each in options for choice in _choices(each.annotation)]:
                part["names"][f"choices of {key}"] = choices
    return part


def _choices(annotation: object) -> list[object]:
    within = typing.get_args(annotation)
    if typing.get_origin(annotation) is typing.Literal:
        return list(within)
    return [choice for each in within for choice in _choices(each)]


def columns() -> dict:
    """The columns of each DataFrame that a public function returns."""
    run, starter = STORED / "run", ROOT / "datasets/starter"
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "text.txt")
        text.write_text("The cats sat. The dogs ran.\n", "utf-8")
        gold = starter / "english-test.conllu"
        frames = {
            "run": nlpbench.run("stems", dataset="starter-stems", impls="ref/porter", limit=2),
            "score": nlpbench.score("tokens", gold, gold),
            "results": nlpbench.results(run),
            "check": nlpbench.check(run, STORED / "baseline.toml"),
            "compare, of one run": nlpbench.compare(run),
            "compare, of two runs": nlpbench.compare(run, run),
            "diff, of one implementation": nlpbench.diff(run, "tokens", "ref/regex"),
            "diff, of two implementations": nlpbench.diff(run, "tokens", "ref/regex", "ref/whitespace"),
            "apply, of a task": nlpbench.apply("tokens", "The cats sat.", impl="ref/whitespace"),
            "apply, of a pipeline": nlpbench.apply(ROOT / "datasets/pipelines/rules.toml", "The cats sat."),
            "stats, summary": nlpbench.stats(text),
            "stats, frequencies": nlpbench.stats(text, table="frequencies"),
            "ablate": nlpbench.ablate(stages="stopwords"),
            "fetch": nlpbench.fetch("starter-stems"),
            "available, of one dataset": nlpbench.available("datasets", "starter-stems"),
        }
    frames |= {f"available, {kind}": nlpbench.available(kind) for kind in ("tasks", "impls", "datasets", "pipelines")}
    return {"names": {key: list(frame.columns) for key, frame in frames.items()}, "calls": {}}


def plugin() -> dict:
    """The pytest option and fixture, as a test in another project finds them."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "test_probe.py").write_text(_PLUGIN_PROBE, "utf-8")
        command = [sys.executable, "-m", "pytest", "--nlpbench-update"]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stdout + done.stderr
        parameters = pickle.loads(Path(folder, "parameters").read_bytes())
    return {"names": {"options": ["--nlpbench-update"]}, "calls": {"nlpbench_check": _written(parameters)}}


PARTS = {part.__name__: part for part in (python, commands, catalogue, implementations, columns, plugin)}


def _json(value: object, indent: str = "") -> str:
    """JSON with each list on one line."""
    if not isinstance(value, dict) or not value:
        return json.dumps(value)
    lines = (f"{indent}  {json.dumps(key)}: {_json(each, indent + '  ')}" for key, each in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    print(_json({name: part() for name, part in PARTS.items()}))
