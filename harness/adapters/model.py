"""A pretrained model's files once they are on this machine, and an adapter built on them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from msgspec import Struct

from harness.adapters.loading import build
from harness.errors import InputError
from harness.protocol import Adapter, Unavailable


class Model(Struct, frozen=True):
    """A tokeniser's main file, what a report may call it, and a checksum of it and its companions."""

    path: str
    name: str
    sha256: str
    revision: str | None = None

    @property
    def signature(self) -> dict[str, str | None]:
        """What a result records of it, which holds no path."""
        return {"model": self.name, "model_revision": self.revision, "model_sha256": self.sha256}


def build_with(
    model: Model | None, found: Any, given: Mapping[str, str], context: Mapping[str, object], task: str
) -> tuple[Adapter[Any, Any], dict[str, Any]]:
    """As `loading.build`, with the path of any `model` as that option. One that is refused costs only its own row."""
    if model is None:
        return build(found, given, context, task)
    try:
        return build(found, {**given, "model": model.path}, context, task)
    except (InputError, Unavailable) as error:
        reason = str(error).replace(f"{Path(model.path).parent}/", "")
        raise Unavailable(f"It cannot run {given['model']}: {reason}") from None
