"""What there is to run, as rows of text. Nothing heavy is imported for it."""

from collections.abc import Callable

from msgspec import structs

from harness.adapters.pipelines.spec import built_in_names, read_pipeline
from harness.adapters.registry import Entry, entries
from harness.data.datasheets import dataset_names, get_datasheet
from harness.errors import InputError
from harness.tasks import all_tasks

Rows = list[dict[str, str]]


def listing(kind: str, name: str | None = None) -> Rows:
    """The tasks, impls, datasets or pipelines, as `kind` says, each as a row of named cells.

    `name` narrows the list: to a dataset's datasheet, to a task's implementations, or to one task or pipeline.
    """
    if kind not in _KINDS:
        raise InputError.unknown("list of", kind, _KINDS)
    if name and kind == "datasets":
        return _datasheet(name)
    rows, column = _KINDS[kind](), "task" if kind == "impls" else kind.removesuffix("s")
    if name and all(row[column] != name for row in rows):
        raise InputError.unknown(column, name, (row[column] for row in rows))
    return [row for row in rows if name in (None, row[column])]


def _tasks() -> Rows:
    return [
        {"task": task.name, "summary": task.summary, "metrics": ", ".join(metric.name for metric in task.metrics)}
        for task in all_tasks()
    ]


def _impls() -> Rows:
    return [
        {
            "task": task.name,
            "impl": entry.name,
            "languages": ", ".join(entry.languages) or "any",
            "summary": entry.summary,
            "notes": _notes(entry),
        }
        for task in all_tasks()
        for entry in entries(task.name)
    ]


def _notes(entry: Entry) -> str:
    notes = (
        "baseline" * (entry.is_baseline or entry.is_floor),
        "learns" * entry.learns,
        entry.pretrained_on and "pretrained",
        entry.lexicon and "lexicon",
        entry.missing(),
    )
    return ", ".join(filter(None, notes))


def _datasets() -> Rows:
    return [
        {
            "dataset": sheet.name,
            "tasks": ", ".join(sheet.tasks),
            "labels": sheet.labels,
            "summary": sheet.title,
            "terms": sheet.terms,
        }
        for sheet in map(get_datasheet, dataset_names())
    ]


def _datasheet(name: str) -> Rows:
    sheet = get_datasheet(name)
    answers = {
        "title": sheet.title,
        "language": sheet.language,
        "tasks": ", ".join(sheet.tasks),
        "splits": ", ".join(sheet.splits),
        "labels": sheet.labels,
        "credit": sheet.credit,
        "source": sheet.source,
        "terms": sheet.terms,
        "caveat": sheet.caveat,
        **structs.asdict(sheet.statement),
    }
    return [
        {"question": question.replace("_", " "), "answer": answer} for question, answer in answers.items() if answer
    ]


def _pipelines() -> Rows:
    return [
        {"pipeline": name, "summary": spec.summary, "stages": ", ".join(spec.stages), "file": str(spec.path)}
        for name in built_in_names()
        for spec in [read_pipeline(f"@{name}")]
    ]


_KINDS: dict[str, Callable[[], Rows]] = {
    "tasks": _tasks,
    "impls": _impls,
    "datasets": _datasets,
    "pipelines": _pipelines,
}
