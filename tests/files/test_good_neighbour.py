"""A project may have its own `harness` or `impls`."""

import subprocess
import sys

import pytest
from support import cli, figures, write

import nlpbench
from harness import protocol

pytestmark = pytest.mark.long


@pytest.fixture(autouse=True)
def _gold(here):
    write("gold.tsv", "cats\tcat\ndogs\tdog\n")


def python(*arguments):
    """With the working folder first on the path, as a user's own scripts have it."""
    return subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")


def accuracy(*impls):
    done = python(
        "-m", "nlpbench", "run", "stems", "--test=gold.tsv", "--out=out", *(f"--impl={each}" for each in impls)
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return list(figures(nlpbench.results("out"), "accuracy").values())


def test_the_pytest_plug_in_leaves_a_projects_own_modules_alone():
    write("tests/harness.py", "ANSWER = 42")
    write(
        "tests/test_mine.py",
        """
        import sys
        LOADED = {"harness", "impls", "msgspec"} & set(sys.modules)
        from harness import ANSWER

        def test_mine(): assert (ANSWER, LOADED) == (42, set())
        def test_fixture(nlpbench_check): nlpbench_check("stems", baseline="baseline.toml")
        """,
    )
    done = python("-m", "pytest", "-q", "-p", "no:cacheprovider", "tests")
    assert "1 failed, 1 passed" in done.stdout
    assert "harness.py hides nlpbench's own package" in done.stdout


@pytest.mark.parametrize("package", ["harness", "impls"])
@pytest.mark.parametrize("has_init", [True, False])
def test_the_command_runs_code_from_a_package_called_like_ours(package, has_init):
    if has_init:
        write(f"{package}/__init__.py", "")
    write(f"{package}/errors.py", "CUT = 1")
    write(
        f"{package}/mine.py",
        f"""
        from nlpbench import Unavailable
        def stem(word):
            from {package}.errors import CUT
            return word[:-CUT]
        """,
    )
    assert accuracy(f"{package}.mine:stem", f"{package}/mine.py:stem", "ref/truncate:length=3") == [100] * 3
    write("p.toml", f'[[stage]]\ntask = "tokens"\n[[stage]]\ntask = "stems"\nimpl = "{package}.mine:stem"')
    assert cli("apply", "p.toml", input="cats dogs").stdout == "cat dog\n"


def test_the_command_runs_beside_modules_called_like_ours(monkeypatch):
    write("harness.py", "def stem(word): return word[:-1]")
    write("impls.py", "import harness\nstem = harness.stem")
    monkeypatch.setenv("PYTHONPATH", ".", prepend=":")
    assert accuracy("harness:stem", "harness.py:stem", "impls:stem", "ref/porter") == [100] * 4


def test_a_bare_folder_called_impls_does_not_hide_ours():
    write("impls/mine.py", "from impls.reference.stems.porter import Porter\nfrom harness.protocol import Span")
    assert accuracy("impls.mine:Porter") == [100]


@pytest.mark.parametrize("file", ["harness.py", "harness/__init__.py", "impls/__init__.py"])
def test_from_python_the_file_in_the_way_is_named(here, file):
    write(file, "")
    done = python("-c", "import nlpbench; nlpbench.apply('stems', 'cats')")
    assert f"{here / file} hides nlpbench's own package" in done.stderr.splitlines()[-1]


def test_from_python_a_function_of_the_users_impls_is_scored():
    write("impls/__init__.py", "def stem(word): return word[:-1]")
    script = (
        "print(*nlpbench.run('stems', test='gold.tsv', impls=[impls.stem, 'ref/truncate:length=3']).status.unique())"
    )
    assert python("-c", f"import impls, nlpbench; {script}").stdout == "ok\n"


def test_all_that_an_adapters_author_needs_is_in_nlpbench():
    assert all(getattr(nlpbench, name) is getattr(protocol, name) for name in protocol.__all__)
