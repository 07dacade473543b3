"""The decorators that compile our inner loops with Numba."""

import os
import stat
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, overload

from numba import njit

_Function = TypeVar("_Function", bound=Callable[..., Any])

_INLINING: dict[str, Any] = {"forceinline": True, "_nrt": False}


@overload
def kernel(function: _Function, /) -> _Function: ...
@overload
def kernel(*, fastmath: bool) -> Callable[[_Function], _Function]: ...
def kernel(function: Callable[..., Any] | None = None, /, **options: Any) -> Any:
    """Compile a function on its first call. Write `@kernel`, or `@kernel(fastmath=True)` to pass Numba that option.

    Numba keeps the machine code in `NUMBA_CACHE_DIR`, beside the source or in the user's cache folder: the first that
    it can write to. If there is none, or that one is not safe, each process compiles the function again.
    """
    if function is None:
        return partial(kernel, **options)
    try:
        cached = njit(cache=True, **options)(function)
    except RuntimeError:  # Numba found no folder that it can write to
        return njit(**options)(function)
    if cached is function or _is_safe(Path(cached.stats.cache_path)):  # NUMBA_DISABLE_JIT returns the function itself
        return cached
    return njit(**options)(function)


def inlined(function: _Function) -> _Function:
    """Like `kernel`, for a function that makes no array. It is copied into its callers, and counts no references.

    Counting the references to the arrays that it is given would take longer than its own work.
    """
    return kernel(**_INLINING)(function)


def _is_safe(folder: Path) -> bool:
    """Whether to trust a cache folder. Anyone who can write to it can make us run their code."""
    if folder.parts[0] == "~":  # the user has no home, so this is under the working folder, which may be shared
        return False
    return os.name != "posix" or not folder.stat().st_mode & stat.S_IWOTH
