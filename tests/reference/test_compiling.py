"""Numba kernels run wherever the package is installed, and are cached only where that is possible and safe."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

EVERY_KERNEL = """
import impls
from impls.reference.spelling.index import Index
from impls.reference.subwords.bpe import learn_merges
from impls.reference.subwords.unigram import learn_pieces
print(impls.__file__)
print(Index(["cat", "dog"]).within("cta", 1), next(learn_merges({"ab": 1})), sorted(learn_pieces({"abab": 9}, 2)))
"""

ONE_KERNEL = """
from impls.reference._compiling import kernel

@kernel(fastmath=True)
def double(number):
    return 2 * number

print(double(21), double.targetoptions["fastmath"], sum(double.stats.cache_hits.values()))
"""

# As for a user whom the system's list of accounts lacks, which is usual in a container.
NO_ACCOUNT = """
import os, pwd
del os.environ["HOME"], os.environ["XDG_CACHE_HOME"]
pwd.getpwuid = {}.__getitem__
"""


def run(folder, program):
    """Run a program whose home cannot be made. A plain file stands in the way, since permissions do not stop root."""
    (folder / "file").touch()
    (folder / "program.py").write_text(program, "utf-8")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(folder / "file/home")) | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "program.py"], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.long
def test_the_kernels_run_from_a_read_only_install_with_no_home(tmp_path):
    shutil.copytree(ROOT / "impls", tmp_path / "impls", ignore=shutil.ignore_patterns("__pycache__"))
    for package in list((tmp_path / "impls").rglob("__init__.py")):
        package.with_name("__pycache__").touch()
    assert run(tmp_path, EVERY_KERNEL) == [str(tmp_path / "impls/__init__.py"), "{'cat': 1} ('a', 'b') ['a', 'b']"]
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_kernel_is_loaded_from_the_cache_the_second_time(tmp_path):
    (tmp_path / "__pycache__").mkdir(0o700)
    assert [run(tmp_path, ONE_KERNEL) for _ in range(2)] == [["42 True 0"], ["42 True 1"]]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_nothing_is_cached_in_a_folder_that_anyone_can_write_to(tmp_path):
    (tmp_path / "__pycache__").mkdir()
    (tmp_path / "__pycache__").chmod(0o777)
    assert run(tmp_path, ONE_KERNEL) == ["42 True 0"]
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX accounts")
def test_nothing_is_cached_in_the_working_folder_of_a_user_with_no_account(tmp_path):
    (tmp_path / "__pycache__").touch()
    assert run(tmp_path, NO_ACCOUNT + ONE_KERNEL) == ["42 True 0"]
    assert not list(tmp_path.rglob("*.nbi"))
