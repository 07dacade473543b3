"""Living beside a user's own module called `harness` or `impls`, the names of our two packages.

In a process of ours, which is the command's or a job's, both are loaded: ours keep their names, and the user's import
statements are sent to their own modules under other names. In the user's process we change nothing, and say which file
is in the way.
"""

import builtins
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from harness.errors import InputError

OUR_PACKAGES = {"harness": "adapters/registry.toml", "impls": "reference/parse/cky.py"}
"""Each with a file that shows a package of that name to be ours."""

_ROOT = Path(__file__).parents[2]
_ALIAS = "_own_"


class NameClash(InputError):
    """A module of the user's hides one of our packages."""


class _Redirector:
    """An import hook that offers the user's clashing modules under their aliases, and sends their imports there."""

    def __init__(self) -> None:
        self.is_our_process = False
        self.theirs: dict[str, ModuleSpec] = {}
        self._import = builtins.__import__

    def add(self, spec: ModuleSpec) -> None:
        if not self.theirs:
            self._import, builtins.__import__ = builtins.__import__, self
            sys.meta_path.insert(0, self)
        self.theirs.setdefault(spec.name, spec)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_ALIAS) or (spec := self.theirs.get(name.removeprefix(_ALIAS))) is None:
            return None
        folders = spec.submodule_search_locations
        if spec.origin:
            return spec_from_file_location(name, spec.origin, submodule_search_locations=folders)
        alias = ModuleSpec(name, None, is_package=True)
        alias.submodule_search_locations = folders
        return alias

    def real_name(self, name: str, members: Sequence[str] = ()) -> str:
        """The alias if the user has the module, and otherwise `name`, so that `harness.protocol` stays ours."""
        top, *rest = name.split(".")
        if (spec := self.theirs.get(top)) is None:
            return name
        inner = rest[:1] or ([] if spec.origin else members[:1])
        folders = spec.submodule_search_locations or []
        return _ALIAS + name if all(_find(each, folders) for each in inner) else name

    def __call__(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        # C code, such as the unpickler, passes a list, and then looks for the module under the name that it gave.
        is_statement = not isinstance(fromlist, list)
        if not level and is_statement and name.partition(".")[0] in self.theirs and not _is_our_module(globals or {}):
            name = self.real_name(name, fromlist or ())
        return self._import(name, globals, locals, fromlist, level)


_redirector = _Redirector()


def own_this_process() -> None:
    """Say that this process runs nothing but nlpbench, so that it may choose what `impls` means."""
    _redirector.is_our_process = True


def require_our_impls() -> None:
    """Make sure that `impls` is our package. Raises `NameClash` where only the user could see to that."""
    spec = find_spec("impls")
    if spec and not _is_ours(spec) and (not _redirector.is_our_process or "impls" in sys.modules):
        place = spec.origin or next(iter(spec.submodule_search_locations or ()), "impls")
        raise NameClash(f"{place} hides nlpbench's own package `impls`. Rename it, or use the nlpbench command.")
    if spec and _is_ours(spec):
        import_module("impls")
        return
    sys.path.insert(0, str(_ROOT))
    try:
        import_module("impls")
    finally:
        sys.path.remove(str(_ROOT))


def search_first(folders: Sequence[str], needs_ours: bool = False) -> None:
    """Look for modules in `folders` before anywhere else, even those that are called like our packages.

    `needs_ours` says that our implementations will run in this process too.
    """
    if needs_ours:
        require_our_impls()
    sys.path[:0] = folders
    for name in OUR_PACKAGES:
        theirs = next((spec for folder in sys.path if (spec := _find(name, [folder])) and not _is_ours(spec)), None)
        # A package of theirs can simply have the name if ours has not been loaded. A bare folder would lose it to ours.
        if theirs and (name in sys.modules or not theirs.origin) and not _is_loaded(theirs):
            _redirector.add(theirs)


def importable_name(name: str) -> str:
    """The name under which to import the user's module `name`. A module of ours keeps its name."""
    return _redirector.real_name(name)


def _find(name: str, folders: Sequence[str]) -> ModuleSpec | None:
    spec = PathFinder.find_spec(name, folders)
    if spec and not spec.origin:  # its own list would follow `sys.path`
        spec.submodule_search_locations = [str(Path(folder, name)) for folder in folders]
    return spec


def _is_ours(spec: ModuleSpec) -> bool:
    return any(Path(folder, OUR_PACKAGES[spec.name]).is_file() for folder in spec.submodule_search_locations or ())


def _is_our_module(namespace: Mapping[str, Any]) -> bool:
    package = str(namespace.get("__name__", "harness")).partition(".")[0]
    spec = getattr(sys.modules.get(package), "__spec__", None)
    return package == "nlpbench" or (package in OUR_PACKAGES and spec is not None and _is_ours(spec))


def _is_loaded(spec: ModuleSpec) -> bool:
    return bool(spec.origin) and getattr(sys.modules.get(spec.name), "__file__", None) == spec.origin
