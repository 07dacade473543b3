"""From an import string and its options to an adapter."""

import sys
from collections.abc import Mapping
from functools import partial
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any, TypeGuard

from harness.adapters.libraries.adapting import adapt, is_library_object
from harness.adapters.libraries.encoder_objects import library_encoder
from harness.adapters.name_clashes import OUR_PACKAGES, importable_name, require_our_impls, search_first
from harness.adapters.options import bind
from harness.errors import InputError
from harness.protocol import Adapter, Learner

_OUR_MODULES = tuple(f"impls.{family}." for family in ("reference", "nltk", "spacy", "sentencepiece", "extras"))


def find(target: str, is_built_in: bool = False) -> Any:
    """Import the class, function or object that `target` names, as `module:name` or `file.py:name`.

    A target that `is_built_in` is looked for in our own `impls`, whatever the user has of that name.
    """
    place, _, path = target.rpartition(":")
    found: Any = _import_file(Path(place)) if place.endswith(".py") else _import(place, is_built_in)
    for name in path.split("."):
        if not hasattr(found, name):
            public = (each for each in dir(found) if not each.startswith("_"))
            raise InputError.unknown(f"name in {place} like", name, public)
        found = getattr(found, name)
    return found


def build(
    found: Any, given: Mapping[str, str], context: Mapping[str, object], task: str | None = None
) -> tuple[Adapter[Any, Any], dict[str, Any]]:
    """An adapter, and the values of all its options. Raises `InputError` if `found` cannot be made into one.

    `found` is a class, a function of one input, an object with `predict`, or another library's tokeniser or stemmer.
    `given` holds the options as the user wrote them, and `context` those that the run fills in, `lang` and `seed`.
    `task` is the task's name, which says what to ask of another library's object.
    """
    if isinstance(found, type):
        options = bind(found, given, context)
        try:
            made = found(**options)
        except ValueError as error:
            if given and found.__module__.startswith(_OUR_MODULES):  # ours raise this only for an option out of range
                raise InputError(f"{str(error).removesuffix('.')}.") from None
            raise
    elif callable(found) and not hasattr(found, "predict") and not is_library_object(found):
        options = bind(found, given, {}, skip=1)
        made = partial(found, **{name: options[name] for name in given}) if given else found
    elif given:
        raise InputError("This is an object that is already built, so it takes no options.")
    else:
        made, options = found, {}
    if task == "encode" and not hasattr(made, "predict") and (tokeniser := library_encoder(made)):
        made = find(tokeniser.wrapper, is_built_in=True)(tokeniser.thing)
    is_ours = type(made).__module__.startswith((*_OUR_MODULES, "harness.adapters."))
    return (made if is_ours and hasattr(made, "predict") else adapt(made, task)), options


def wants_examples(adapter: object) -> TypeGuard[Learner[Any, Any]]:
    """Whether `adapter` has `fit`, and has not set `learns` to false."""
    return isinstance(adapter, Learner) and bool(getattr(adapter, "learns", True))


def _import(name: str, is_built_in: bool) -> ModuleType:
    if is_built_in:
        require_our_impls()
    real_name = name if is_built_in else importable_name(name)
    try:
        return import_module(real_name)
    except ModuleNotFoundError as error:
        if f"{real_name}.".startswith(f"{error.name}."):
            raise InputError(f"There is no module {name} in the working folder or among those installed.") from None
        raise


def _import_file(path: Path) -> ModuleType:
    """As Python runs a script, the file can import those beside it."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    search_first([str(path.resolve().parent)])
    name = path.stem if path.stem not in (*sys.modules, *OUR_PACKAGES) else f"_own_{path.stem}"
    spec = spec_from_file_location(name, path.resolve())
    assert spec is not None
    assert spec.loader is not None
    sys.modules[name] = module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
