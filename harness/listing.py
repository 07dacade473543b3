"""What there is to run, as rows of text. Nothing heavy is imported for it."""

from collections.abc import Callable

from harness.data.datasheets import dataset_names, get_datasheet
from harness.errors import InputError
from harness.registry import Entry, entries
from harness.tasks import all_tasks

Rows = list[dict[str, str]]


def listing(kind: str) -> Rows:
    if kind not in _KINDS:
        raise InputError.unknown("list of", kind, _KINDS)
    return _KINDS[kind]()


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


_KINDS: dict[str, Callable[[], Rows]] = {"tasks": _tasks, "impls": _impls, "datasets": _datasets}
