"""One module a task. Each is called by its task's name and has a `TASK`; nothing else lists them."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from harness.errors import InputError
from harness.task import Task

AnyTask = Task[Any, Any, Any]


def get_task(name: str) -> AnyTask:
    if name not in _names():
        raise InputError.unknown("task", name, [task.name for task in all_tasks()])
    task: AnyTask = import_module(f"{__name__}.{name}").TASK
    return task


def all_tasks() -> list[AnyTask]:
    return sorted(map(get_task, _names()), key=lambda task: task.stage)


def _names() -> list[str]:
    return [module.name for module in iter_modules(__path__) if not module.name.startswith("_")]
