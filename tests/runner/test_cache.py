import subprocess

import pytest
from support import COMMAND, accuracy_rows, figures, wait_until, write

import nlpbench
from harness.data.locations import cache_dir

pytestmark = pytest.mark.long

FILES = {
    "a.py": "import helper\ndef stem(word, cut: int = 1): return helper.trim(word, cut)",
    "helper.py": "def trim(word, cut): return word[:-cut]",
    "b.py": (
        "import os\nENDING = open('ending.txt').read() + os.environ.get('MORE', '')\n"
        "def stem(word): return word.removesuffix(ENDING)"
    ),
    "ending.txt": "s",
    "test.tsv": "cats\tcat\nfoxes\tfox\n",
}


@pytest.fixture(autouse=True)
def _files(here):
    for name, text in FILES.items():
        write(name, text)


def rerun(impls=("a.py:stem", "b.py:stem"), **options):
    """The rows that were really run."""
    frame = nlpbench.run("stems", test="test.tsv", impls=impls, **options)
    return {impl.partition(".")[0] for impl, reused in figures(frame, "reused").items() if not reused}


@pytest.mark.parametrize(
    ("file", "expected"),
    [("a.py", {"a"}), ("helper.py", {"a"}), ("ending.txt", {"b"}), ("test.tsv", {"a", "b"}), ("unrelated.py", set())],
)
def test_an_edit_reruns_just_the_jobs_that_it_touches(file, expected):
    assert rerun() == {"a", "b"}
    write(file, FILES.get(file, "") + "\n#a\tb\n")
    assert rerun() == expected
    assert rerun() == set()


def test_options_the_environment_and_fresh(monkeypatch):
    rerun()
    assert rerun(["a.py:stem:cut=2", "b.py:stem"], timeout=100) == {"a"}
    monkeypatch.setenv("MORE", "es")
    assert rerun() == {"b"}
    assert rerun(fresh=True) == {"a", "b"}


def test_a_new_library_version_reruns_its_users(monkeypatch):
    from importlib import metadata

    write("a.py", "import tomli_w\n" + FILES["a.py"])
    rerun()
    installed = metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: "99" if name.startswith("tomli") else installed(name))
    assert rerun() == {"a"}


def test_a_lower_limit_is_not_escaped_through_the_cache():
    rerun()
    assert set(nlpbench.run("stems", test="test.tsv", impls="a.py:stem", memory=5).status) == {"error"}


def test_what_cannot_be_watched_is_never_reused():
    write("a.py", "import subprocess, sys\nsubprocess.run([sys.executable, '-V'])\n" + FILES["a.py"])
    write("b.py", "open('b.py', 'a').write('# edited while it runs')\n" + FILES["b.py"])
    assert rerun() == rerun() == {"a", "b"}


def test_a_damaged_entry_is_run_again():
    rerun()
    first, second = (cache_dir() / "results").iterdir()
    first.write_bytes(first.read_bytes()[:50])
    second.write_bytes(second.read_bytes().replace(b'"cat"', b'"cut"'))
    assert rerun() == {"a", "b"}


def test_reused_timings_are_marked():
    rerun()
    rerun(out="out")
    assert "timings were reused" in nlpbench.report("out", "html")


def test_after_a_kill_no_finished_job_is_repeated(here):
    write("c.py", "import os, time\nwhile not os.path.exists('go'): time.sleep(0.05)\ndef stem(word): return word")
    impls = ["a.py:stem", "c.py:stem", "b.py:stem"]
    command = [*COMMAND, "run", "stems", "--test", "test.tsv", "--out", "out", *(f"--impl={each}" for each in impls)]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        wait_until((here / "out/run.json").exists)
        process.kill()
    write("go", "")
    assert rerun(impls, out="out") == {"b", "c"}
    fresh = nlpbench.run("stems", test="test.tsv", impls=impls, fresh=True)
    assert accuracy_rows(nlpbench.results("out")) == accuracy_rows(fresh)


def test_two_runs_at_once_share_the_cache():
    command = [*COMMAND, "run", "stems", "--test", "test.tsv", "--impl=a.py:stem", "--impl=b.py:stem", "--out"]
    processes = [subprocess.Popen([*command, out], stdout=subprocess.DEVNULL) for out in "xy"]
    assert [process.wait() for process in processes] == [0, 0]
    assert rerun(out="z") == set()
    assert len({accuracy_rows(nlpbench.results(out)) for out in "xyz"}) == 1


def test_an_adapter_may_start_a_program_that_is_on_the_path():
    """Python's search for it asks the environment for PATH both as text and as bytes."""
    write("a.py", "import subprocess\nsubprocess.run(['true'], check=True)\n" + FILES["a.py"])
    assert figures(nlpbench.run("stems", test="test.tsv", impls="a.py:stem"), "accuracy") == {"a.py:stem": 50}
