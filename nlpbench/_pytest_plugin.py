"""The `nlpbench_check` fixture. pytest imports this for every project, so it imports nothing else until used."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

import pytest

if TYPE_CHECKING:
    import pandas as pd


class Check(Protocol):
    """The type of the fixture."""

    def __call__(self, *tasks: str, baseline: str | Path, **arguments: Any) -> "pd.DataFrame": ...


def pytest_addoption(parser: "pytest.Parser") -> None:
    """Add `--nlpbench-update` to pytest's `parser`."""
    parser.addoption("--nlpbench-update", action="store_true", help="rewrite nlpbench's baselines from this run")


@pytest.fixture
def nlpbench_check(request: "pytest.FixtureRequest", tmp_path_factory: "pytest.TempPathFactory") -> Check:
    """Call it like `nlpbench.run`, plus `baseline`, `tolerance` and `speed`. It fails the test if the gate does.

    The paths of `baseline`, `train`, `test` and `text` are relative to the test's file.
    """

    def check(
        *tasks: str,
        baseline: str | Path,
        tolerance: Mapping[str, float] | None = None,
        speed: bool = False,
        **arguments: Any,
    ) -> "pd.DataFrame":
        __tracebackhide__ = True
        try:
            import nlpbench
            from nlpbench import InputError
        except ImportError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None

        folder = request.path.parent
        paths = [name for name in ("train", "test", "text") if isinstance(arguments.get(name), str | os.PathLike)]
        arguments |= {name: folder / arguments[name] for name in paths}
        out = arguments.setdefault("out", tmp_path_factory.mktemp("nlpbench"))
        update = request.config.getoption("--nlpbench-update")
        if not update and not (folder / baseline).exists():
            pytest.fail(f"{folder / baseline}: no such baseline. Make it with: pytest --nlpbench-update", pytrace=False)
        try:
            results = nlpbench.run(tasks, **arguments)
            verdicts = nlpbench.check(out, folder / baseline, update=update, tolerance=tolerance, speed=speed)
        except InputError as error:
            problems = [str(error)]
        else:
            failed = verdicts[~verdicts["passed"]].to_dict("records")
            problems = ["{state}: {task} on {dataset}: {impl}\n{details}".format_map(row) for row in failed]
        if problems:
            pytest.fail("\n\n".join(problems), pytrace=False)
        return results

    return check
