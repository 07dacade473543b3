"""One module a task. Each is called by its task's name and has a `TASK`; nothing else lists them."""

from importlib import import_module
from pkgutil import iter_modules

from harness.errors import InputError
from harness.tasks.task import AnyTask

_NOT_TASKS = ("task", "capabilities", "mistakes")


def get_task(name: str) -> AnyTask:
    """The task called `name`. Only its own module is imported."""
    if name not in _names():
        raise InputError.unknown("task", name, [task.name for task in all_tasks()])
    task: AnyTask = import_module(f"{__name__}.{name}").TASK
    return task


def all_tasks() -> list[AnyTask]:
    """Every task, in the order that text passes through them."""
    return sorted(map(get_task, _names()), key=lambda task: task.stage)


def _names() -> list[str]:
    names = (module.name for module in iter_modules(__path__))
    return [name for name in names if not name.startswith("_") and name not in _NOT_TASKS]
