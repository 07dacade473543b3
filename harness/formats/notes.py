"""What a reader decided about a file, which whoever reads the figures must be told."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

log = logging.getLogger("nlpbench")

_collected: ContextVar[dict[str, str] | None] = ContextVar("notes", default=None)


def note(template: str, *values: object) -> None:
    """Say `template % values`: in the report within `collecting_notes`, and elsewhere as a warning."""
    if (collected := _collected.get()) is None:
        log.warning(template, *values)
    else:
        collected.setdefault(template, template % values)


@contextmanager
def collecting_notes() -> Iterator[dict[str, str]]:
    """Gather notes by their templates. Only the first of each is kept, since a folder may have a thousand files."""
    collected: dict[str, str] = {}
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)
