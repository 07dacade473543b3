"""Packing a Python object, so that the process of its job can unpack it."""

import contextlib
import io
import sys
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

from harness.errors import InputError, type_name

_CACHED = type(lru_cache(len))
_TELLING_WORDS = """
generously dying skies lichamelijke opheffende mogelijkheden gebeurtenissen aufeinanderfolgenden häusern continuellement
chevaux abbandonarono rápidamente canciones bibliotecárias informações cantàvem frumoaselor jaktkarlarne hestenes
undersøgelserne kjærlighetens taloissamme házakban raamatutega kitaplarımızdan etxeetako bhfuinneog namuose memberikan
książkami knihami knjigama красивыми книгами ανθρώπων գրքերում والمكتبات کتاب‌ها किताबें लड़कियों किताबहरूलाई மரங்களில்
געזונטע belajn librojn dibukeng
""".split()
"""Inflected words of many languages, which no two Snowball algorithms treat alike."""


def pickled(thing: object, name: str) -> bytes:
    """`thing` as bytes. Raises `InputError`, which calls it `name`, if it cannot be packed.

    What a script, a notebook or a test defines is packed whole, since the job may be unable to import it.
    """
    import cloudpickle

    module = sys.modules.get(getattr(thing, "__module__", None) or "")

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, part: object) -> object:
            return _recipe(part) or super().reducer_override(part)

    with contextlib.ExitStack() as stack:
        if module and not _is_importable(module.__name__):
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            Pickler(packed := io.BytesIO()).dump(thing)
        except Exception as error:
            raise InputError(
                f"{name}: this {type_name(thing)} cannot be sent to its job's process ({error}). "
                "Give it as file.py:name."
            ) from None
    return packed.getvalue()


def _recipe(part: Any) -> tuple[Callable[..., object], tuple[object, ...]] | None:
    """A function and its arguments that make `part` again, for what cloudpickle cannot pack."""
    if isinstance(part, _CACHED) and not _can_be_imported(part):
        return _cached, (part.__wrapped__, part.cache_parameters())
    if _is_pystemmer(part):
        return type(part), (_algorithm(part), part.maxCacheSize)
    if type(part).__name__ in ("method", "builtin_function_or_method") and _is_pystemmer(part.__self__):
        return getattr, (part.__self__, part.__name__)
    return None


def _cached(function: Callable[..., object], parameters: dict[str, Any]) -> object:
    return lru_cache(**parameters)(function)


def _can_be_imported(function: Any) -> bool:
    module, path = getattr(function, "__module__", None) or "__main__", getattr(function, "__qualname__", "").split(".")
    found = reduce(lambda parent, name: getattr(parent, name, None), path, sys.modules.get(module))
    return found is function and _is_importable(module)


def _is_pystemmer(thing: object) -> bool:
    return type_name(thing) == "Stemmer.Stemmer" and hasattr(thing, "maxCacheSize")


def _algorithm(stemmer: Any) -> str:
    """A PyStemmer object does not say which algorithm it runs, so it is known by what it does."""
    kind, stems = type(stemmer), stemmer.stemWords(_TELLING_WORDS)
    names = [
        name for name in sys.modules[kind.__module__].algorithms() if kind(name).stemWords(_TELLING_WORDS) == stems
    ]
    if len(names) != 1:
        raise ValueError("its stemming algorithm cannot be told")
    return str(names[0])


def _is_importable(name: str) -> bool:
    """pytest's importlib mode, for one, makes modules that no finder would find."""
    top = name.partition(".")[0]
    found = (finder.find_spec(top, None) for finder in sys.meta_path if "pytest" not in type(finder).__module__)
    return top != "__main__" and any(found)
