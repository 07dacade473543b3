"""Drawing a sample from a stored run, and writing it where nothing is yet."""

import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from harness.adapters.specs import Spec
from harness.data.examples import read_own
from harness.errors import InputError
from harness.formats.files import TextFile
from harness.formats.notes import collecting_notes
from harness.results.disagreements import outputs_of, with_outputs
from harness.results.outputs import view_of
from harness.results.store import RunFolder
from harness.results.stored import StoredBenchmark, open_benchmarks
from harness.runner.plan_text import NEED_NO_LABELS
from harness.tools.sample.choosing import Draft, at_random, draft_of, most_disputed
from harness.tools.sample.drafts import FORMATS, page_files

_BIASED = (
    "They were chosen for being hard, so a score on them is biased: it shows who handles the disputed cases, and not "
    "how well anyone does on your text. For an unbiased score, take a --random sample."
)
_UNBIASED = (
    "A random sample gives an unbiased score on your text, once you have corrected all of it. A sample of the "
    "disagreements, which you get without --random, does not."
)


class Sample(NamedTuple):
    """What was written, where, and the sentences that tell the user what to do with it."""

    task: str
    drafts: list[Draft]
    path: Path
    advice: list[str]


def write_sample(
    run: Path, task: str | None, out: Path | None, count: int, random: bool, seed: int, impl: str | None
) -> Sample:
    """Write a gold file to correct. The arguments are those of `nlpbench.sample`."""
    if count < 1:
        raise InputError("--count must be more than 0.")
    stored = _benchmark(RunFolder(run), task)
    record, view = stored.record, view_of(stored.record.task)
    path = _free_path(record.task, out)
    preferred = stored.result(impl).impl if impl else None
    outputs = {result.impl: outputs_of(stored, result) for result in with_outputs(stored)}
    if not outputs:
        raise InputError(f"{run}: no row of {record.task} has outputs to make a draft from.")
    chosen = at_random(record.size, count, seed) if random else most_disputed(view, stored.cases, outputs, count)
    if not chosen:
        cause = f"its rows agree on all of the {view.inputs}" if len(outputs) > 1 else "only one row has outputs"
        raise InputError(f"{run}: there are no disagreements to choose by, since {cause}. Use --random.")
    drafts = [draft_of(view, stored.cases[at], outputs, at, preferred) for at in chosen]
    how = _write(stored, drafts, path)
    which = "chosen at random" if random else f"{'all ' * (len(drafts) < count)}those on which the rows disagree"
    which += " most" * (not random and len(drafts) == count)
    whose = f"the output of {preferred}" if preferred else "for each, the output that is nearest to the others"
    rows = (word for name in outputs for word in ("--impl", name if _is_a_spec(name) else "..."))
    command = shlex.join(["nlpbench", "run", record.task, "--test", str(path), "--lang", record.lang, *rows])
    learns = " (with the same --train or --dataset)" * any(result.learned for result in record.results)
    advice = [
        f"Wrote {path}: {len(drafts):,} of the {record.size:,} {view.inputs} of {record.dataset}, {which}.",
        _UNBIASED if random else _BIASED,
        f"The labels are a draft: {whose}. Whatever you leave uncorrected favours the rows that gave it.",
        f"Correct {how}. Then score{learns}:\n  {command}",
    ]
    if path.suffix.lower() != ".conllu" and any(getattr(each.output, "rewritten", None) for each in drafts):
        advice.append(
            "Some tokens stand for several words, as au does. Only an --out that ends in .conllu keeps those."
        )
    return Sample(record.task, drafts, path, advice)


def _is_a_spec(name: str) -> bool:
    """Whether `--impl` takes `name`. From Python, a row may be called anything."""
    try:
        return bool(Spec.parse(name))
    except InputError:
        return False


def _benchmark(folder: RunFolder, task: str | None) -> StoredBenchmark:
    by_task = {stored.record.task: stored for stored in open_benchmarks(folder) if stored.record.agreement}
    if not by_task:
        raise InputError(f"{folder.path}: is not a run on raw text. Make one with: nlpbench run TASK --text FILE")
    if task is None and len(by_task) > 1:
        raise InputError(f"{folder.path}: has several tasks. Name one of {', '.join(by_task)}.")
    if (task := task or next(iter(by_task))) not in by_task:
        raise InputError.unknown("task in this run called", task, by_task)
    if task in NEED_NO_LABELS:
        raise InputError(f"The task {task} has no labels to correct. To score it, give your text itself as --test.")
    return by_task[task]


def _free_path(task: str, out: Path | None) -> Path:
    suffixes = list(FORMATS.get(task, ()))
    path = out or Path(f"gold-{task}{''.join(suffixes[:1])}")
    if path.exists() or path.is_symlink():
        raise _in_the_way(path)
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: a sample of {task} is written as {' or '.join(suffixes)}. Give --out that ending.")
    return path


def _in_the_way(path: Path) -> InputError:
    return InputError(f"{path}: is there already, and may hold your corrections. Delete it, or choose another --out.")


def _write(stored: StoredBenchmark, drafts: Sequence[Draft], path: Path) -> str:
    """Returns how to correct what was written."""
    if stored.record.task not in FORMATS:
        _create(path, dict(page_files(drafts)))
        return "each .txt file, which holds the main text of the page beside it"
    write, advice = FORMATS[stored.record.task][path.suffix.lower()]
    _require_readable(stored, TextFile(str(path), text := write(drafts)))
    _create(path, text)
    return advice


def _require_readable(stored: StoredBenchmark, file: TextFile) -> None:
    """Nobody should correct a file, and only then learn that it cannot be used."""
    try:
        with collecting_notes():
            read_own(stored.task, file, None)
    except InputError as error:
        usual = next(iter(FORMATS[stored.record.task]))
        way_out = "Take a larger sample, or another." if file.name.endswith(usual) else f"Let --out end in {usual}."
        raise InputError(f"This sample was not written, since it could not be read back: {error} {way_out}") from None


def _create(path: Path, content: str | dict[str, str]) -> None:
    """Write a file, or a folder of files by their names, unless something has come to be at `path` meanwhile."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(exist_ok=False) if isinstance(content, str) else path.mkdir()
    except OSError as error:
        raise (_in_the_way(path) if path.exists() else InputError.from_os(path, "write it", error)) from None
    try:
        for name, text in ({"": content} if isinstance(content, str) else content).items():
            (path / name).write_bytes(text.encode())
    except OSError as error:
        path.unlink() if isinstance(content, str) else shutil.rmtree(path)
        raise InputError.from_os(path, "write it", error) from None
