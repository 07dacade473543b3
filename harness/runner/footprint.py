"""Which code and data an adapter really used, found by watching its process rather than by guessing."""

import hashlib
import os
import site
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

from harness.runner.job import Footprint

_HARNESS = Path(__file__).resolve().parent.parent
_OURS = (_HARNESS, _HARNESS.with_name("impls"))
_INSTALLED = [*site.getsitepackages(), site.getusersitepackages()]
_SYSTEM = [sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib"), "/dev", "/etc", "/proc", "/sys"]


class Watcher:
    """Notes each file that this process opens to read, from now on."""

    def __init__(self) -> None:
        self._read: set[str] = set()
        self._written: set[str] = set()
        self._already_imported = set(sys.modules)
        sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            writes = arguments[2] & (os.O_WRONLY | os.O_RDWR)
            (self._written if writes else self._read).add(os.path.abspath(os.fsdecode(arguments[0])))  # noqa: PTH100

    def footprint(self, own_module: str) -> Footprint:
        """`own_module` is the adapter's. Its package counts as source even if it is installed like a library."""
        installed = [Path(folder).resolve() for folder in _INSTALLED]
        outside = (*installed, *(Path(folder).resolve() for folder in _SYSTEM))
        package = own_module.partition(".")[0]
        own = (*_OURS, *(folder / name for folder in installed for name in (package, f"{package}.py")))
        modules = {
            name: file
            for name, module in list(sys.modules.items())
            if isinstance(file := getattr(module, "__dict__", {}).get("__file__"), str)
        }
        paths = {Path(file).resolve() for file in (*modules.values(), *(self._read - self._written))}
        files = {
            path: hash_file(path)
            for path in paths
            if (_under(path, own) or not _under(path, outside)) and not _is_by_product(path) and path.is_file()
        }
        source = sorted(f"{path.name} {digest}" for path, digest in files.items() if not _under(path, [_HARNESS]))
        imported = {name.partition(".")[0] for name in modules.keys() - self._already_imported}
        return Footprint(
            libraries=_versions(imported - sys.stdlib_module_names - {"harness", "impls", "nlpbench"}),
            files={str(path): digest for path, digest in sorted(files.items())},
            source=hashlib.sha256("\n".join(source).encode(errors="replace")).hexdigest(),
        )


def hash_file(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _under(path: Path, folders: Iterable[Path]) -> bool:
    return any(str(path) == str(folder) or str(path).startswith(f"{folder}{os.sep}") for folder in folders)


def _is_by_product(path: Path) -> bool:
    """Compiled code and installers' records follow from the source, and may or may not be there yet."""
    return path.suffix in (".pyc", ".nbi", ".nbc") or path.parent.suffix in (".egg-info", ".dist-info")


def _versions(packages: set[str]) -> dict[str, str]:
    versions: dict[str, str] = {}
    for package in packages:
        try:
            found = [metadata.distribution(package)]
        except metadata.PackageNotFoundError:
            found = _providers(package)
        versions |= {distribution.name.lower(): distribution.version for distribution in found}
    return dict(sorted(versions.items()))


def _providers(package: str) -> list[metadata.Distribution]:
    """The distributions with files of this package. `packages_distributions` would take a second to say."""
    starts = (f"\n{package}/", f"\n{package}.")
    return [
        distribution
        for distribution in metadata.distributions()
        if any(map(f"\n{distribution.read_text('RECORD')}".__contains__, starts))
    ]
