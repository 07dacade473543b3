"""Finding our package `harness`, in a project that may have a module of that name itself."""

import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path


def _in_the_way() -> str | None:
    """The file or folder that `import harness` would give, unless it is ours."""
    spec = find_spec("harness")
    folders = list(spec.submodule_search_locations or ()) if spec else []
    if spec is None or any(Path(folder, "adapters", "registry.toml").is_file() for folder in folders):
        return None
    return spec.origin or folders[0]


def require_our_harness() -> None:
    """In the user's process: raise `ImportError`, naming the file, if a module of theirs hides our package."""
    if place := _in_the_way():
        raise ImportError(f"{place} hides nlpbench's own package `harness`. Rename it, or use the nlpbench command.")


def load_our_harness() -> None:
    """In a process of our own: import our package, whatever else of its name is on the path."""
    ours_first = [str(Path(__file__).parent.parent)] if _in_the_way() else []
    sys.path[:0] = ours_first
    try:
        import_module("harness")
    finally:
        del sys.path[: len(ours_first)]
