"""What a registry entry's `target` names: code to import, or a pipeline's file."""

from typing import Any

from harness.adapters.loading import find


def is_pipeline_target(target: str) -> bool:
    """Whether `target` is like `file.toml:Annotator`."""
    return target.rpartition(":")[0].endswith(".toml")


def find_target(target: str, is_built_in: bool = False) -> Any:
    """As `loading.find`, but `target` may also be a pipeline's file, which gives an adapter class."""
    if not is_pipeline_target(target):
        return find(target, is_built_in)
    from harness.adapters.pipelines.adapters import for_file  # only now, or it would add to every job's memory

    file, _, name = target.rpartition(":")
    return for_file(file, name)
