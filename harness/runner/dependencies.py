"""Which code and data an adapter really used, found by watching its process rather than by guessing."""

import hashlib
import os
import site
import sys
import sysconfig
import time
from collections.abc import Callable, Iterable, Mapping, Set
from functools import cache
from importlib import metadata
from pathlib import Path
from types import FrameType
from typing import Any

from harness.runner.job import Dependencies

_HARNESS = Path(__file__).parent.parent
_OURS = (_HARNESS, _HARNESS.with_name("impls"))
_INSTALLED = list(map(Path, [*site.getsitepackages(), site.getusersitepackages()]))
_SYSTEM = list(
    map(
        Path,
        [*map(sysconfig.get_path, ("stdlib", "platstdlib")), "/dev", "/etc", "/proc", "/sys", "/usr/share/zoneinfo"],
    )
)
_UNWATCHABLE = {"os.exec", "os.posix_spawn", "os.spawn", "os.system", "socket.connect", "subprocess.Popen"}


class DependencyWatcher:
    """Notes the files and the environment variables that this process reads, from now on.

    `variables` and the modules `imported_for_it` count as used from the start.
    """

    def __init__(self, variables: Iterable[str], imported_for_it: Set[str]) -> None:
        self._read: set[str] = set()
        self._written: set[str] = set()
        self._variables = {name: hash_variable(name) for name in variables}
        self._is_complete = True
        self._started = time.time_ns() - 20_000_000  # files get their times from a coarser clock
        self._already_imported = set(sys.modules) - imported_for_it
        sys.addaudithook(self._hear)
        self._watch_environment()

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            writes = arguments[2] & (os.O_WRONLY | os.O_RDWR)
            (self._written if writes else self._read).add(os.path.abspath(os.fsdecode(arguments[0])))  # noqa: PTH100
        elif event in _UNWATCHABLE and not _is_a_library_calling():
            self._is_complete = False

    def _watch_environment(self) -> None:
        kind, original, variables = type(os.environ), dict(os.environ), self._variables

        def note(environment: Any, name: Any) -> Any:
            # The search for a program also asks for b"PATH", and expects a TypeError.
            if isinstance(name, str) and name not in variables and not _is_a_library_calling():
                variables[name] = hash_variable(name, original)
            return kind.__getitem__(environment, name)

        os.environ.__class__ = type(kind.__name__, (kind,), {"__getitem__": note})

    def dependencies(self, own_module: str, options: Iterable[str], pickled: bytes | None) -> Dependencies:
        """What has been used so far, by the adapter from `own_module` that has these `options` or was sent `pickled`.

        Its package counts as source even if it is installed like a library. An option that names a file counts too,
        since compiled code can read one unseen.
        """
        package = own_module.partition(".")[0]
        own = (*_OURS, *(folder / name for folder in _INSTALLED for name in (package, f"{package}.py")))
        modules = {
            name: file
            for name, module in list(sys.modules.items())
            if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str)
        }
        named = filter(os.path.isfile, options)
        paths = {os.path.abspath(file) for file in (*modules.values(), *named, *(self._read - self._written))}  # noqa: PTH100
        is_own, is_library = _inside(own), _inside((*_INSTALLED, *_SYSTEM))
        watched = (Path(path) for path in paths if is_own(path) or not is_library(path))
        files = {path: hash_file(path) for path in watched if not _is_by_product(path)}
        found = {path: digest for path, digest in files.items() if digest}
        source = sorted(f"{path.name} {digest}" for path, digest in found.items() if not _under(path, [_HARNESS]))
        edited_meanwhile = any(path.stat().st_mtime_ns in range(self._started, time.time_ns()) for path in found)
        return Dependencies(
            libraries=library_versions(modules.keys() - self._already_imported),
            files={str(path): digest for path, digest in sorted(files.items()) if str(path).isprintable()},
            source=hashlib.sha256("\n".join(source).encode(errors="replace") + (pickled or b"")).hexdigest(),
            variables=dict(self._variables),
            is_complete=self._is_complete and not edited_meanwhile and all(str(path).isprintable() for path in files),
        )


def hash_file(path: Path) -> str:
    """The SHA-256 of the file at `path`; empty for what is not a readable file."""
    try:
        if path.is_file():
            with path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        pass
    return ""


def hash_variable(name: str, environment: Mapping[str, str] = os.environ) -> str:
    """A hash of the variable `name` in `environment`, since the value itself may be a secret."""
    return hashlib.sha256(ascii(environment.get(name)).encode()).hexdigest()


def _is_a_library_calling() -> bool:
    """Whether the nearest caller outside the standard library is installed code, which its version stands for."""
    frame: FrameType | None = sys._getframe(2)
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in sys.stdlib_module_names:
        frame = frame.f_back
    path = Path(frame.f_code.co_filename if frame else "")
    return _under(path, _INSTALLED) and not _under(path, _OURS)


def _under(path: Path, folders: Iterable[Path]) -> bool:
    return _inside(folders)(str(path))


def _inside(folders: Iterable[Path]) -> Callable[[str], bool]:
    starts = tuple(f"{folder}{os.sep}" for folder in folders)
    return lambda path: f"{path}{os.sep}".startswith(starts)


def _is_by_product(path: Path) -> bool:
    """Compiled code and installers' records follow from the source, and may or may not be there yet."""
    return path.suffix in (".pyc", ".nbi", ".nbc") or path.parent.suffix in (".egg-info", ".dist-info")


def library_versions(modules: Iterable[str]) -> dict[str, str]:
    """The version of each installed distribution that provides one of `modules`."""
    packages = {name.partition(".")[0] for name in modules} - sys.stdlib_module_names - {"harness", "impls", "nlpbench"}
    return dict(sorted(pair for package in packages for pair in _versions(package)))


@cache
def _versions(package: str) -> list[tuple[str, str]]:
    try:
        found = [metadata.distribution(package)]
    except metadata.PackageNotFoundError:
        found = _providers(package)
    return [(distribution.name.lower(), distribution.version) for distribution in found]


def _providers(package: str) -> list[metadata.Distribution]:
    """The distributions with files of this package. `packages_distributions` would take a second to say."""
    starts = (f"\n{package}/", f"\n{package}.")
    return [
        distribution
        for distribution in metadata.distributions()
        if any(map(f"\n{distribution.read_text('RECORD')}".__contains__, starts))
    ]
