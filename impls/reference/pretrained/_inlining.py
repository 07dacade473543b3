"""The decorator for the small kernels that other kernels call once for each letter or token."""

from collections.abc import Callable
from typing import Any, TypeVar

from impls.reference._compiling import kernel

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"forceinline": True, "_nrt": False}


def inlined(function: _Function) -> _Function:
    """Like `kernel`, for a function that makes no array. It is copied into its callers, and counts no references.

    Counting the references to the arrays that it is given would take longer than its own work.
    """
    return kernel(**_OPTIONS)(function)
