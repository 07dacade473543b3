"""Saving a learned model as JSON, which is safe to load from anywhere and opens in every later release."""

import json
import os
import uuid
from pathlib import Path
from typing import Any, ClassVar, Self

VERSION = 1


def write_whole(path: str | os.PathLike[str], text: str) -> None:
    """Write `text` to `path` as UTF-8. An existing file is replaced only once the new one is complete."""
    draft = Path(f"{os.fspath(path)}.{uuid.uuid4().hex}.part")
    try:
        draft.write_text(text, "utf-8", newline="\n")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class Saveable:
    """Gives a model `save` and `load`. A subclass sets `_task` and `_name`, and defines `_state` and `_restore`."""

    _task: ClassVar[str]
    _name: ClassVar[str]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model to `path` as JSON, replacing any file there."""
        content = {"version": VERSION, "task": self._task, "impl": self._name, "state": self._state()}
        write_whole(path, json.dumps(content, ensure_ascii=False, separators=(",", ":")) + "\n")

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a model from `path`. Raises ValueError for a file that `save` of this class did not write."""
        try:
            content = json.loads(Path(path).read_bytes())
            found = content["task"], content["impl"], content["version"]
            if found == (cls._task, cls._name, VERSION):
                return cls._restore(content["state"])
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise ValueError(f"{path}: is not a saved model, or is damaged ({error!r}).") from None
        wanted = f"{cls._task} {cls._name} of version {VERSION}"
        raise ValueError(f"{path}: holds {found[0]} {found[1]} of version {found[2]}, and this reads {wanted}.")

    def _state(self) -> dict[str, Any]:
        """Everything that `_restore` needs to rebuild the model, as values that JSON can hold."""
        raise NotImplementedError

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Self:
        raise NotImplementedError
