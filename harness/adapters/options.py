"""An implementation's options: from `name=value` text to the typed arguments of its constructor."""

import inspect
import os
import re
import typing
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Literal

import msgspec

from harness.data.fetch import locate_lexicon
from harness.errors import InputError
from harness.formats.files import read_file
from harness.formats.lexicons import read_lemmas, read_lexicon, read_replacements
from harness.protocol import FileText, LemmaTable, Lexicon, Replacements

_NEXT_OPTION = re.compile(r",\s*(?=\w+=)")
_NONE = ("none", "null", "inf", "∞")
_KEYWORDS = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)


def parse_options(text: str, impl: str) -> dict[str, str]:
    """The options in `text` by name. Errors name the spec `impl`.

    >>> parse_options("h=2,marks=.,;", "my/splitter")
    {'h': '2', 'marks': '.,;'}
    """
    options: dict[str, str] = {}
    for option in _NEXT_OPTION.split(text) if text else ():
        name, equals, value = option.partition("=")
        if not equals or not name.isidentifier():
            raise InputError(f"{impl}: expected options as name=value,name=value, found {option!r}.")
        if name in options:
            raise InputError(f"{impl}: the option {name} is given twice.")
        options[name] = value
    return options


def bind(
    factory: Callable[..., Any], given: Mapping[str, str], context: Mapping[str, object], skip: int = 0
) -> dict[str, Any]:
    """The value of each keyword argument of `factory`: from `given`, else from the run's `context`, else its default.

    The texts in `given` are converted to the annotated types. The first `skip` parameters are not options.
    """
    try:
        declared = list(inspect.signature(factory).parameters.values())[skip:]
    except ValueError:  # some built-in functions have no signature
        declared = []
    parameters = {parameter.name: parameter for parameter in declared if parameter.kind in _KEYWORDS}
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in declared)
    values = {name: each.default for name, each in parameters.items() if each.default is not each.empty}
    types = _types(factory) if given else {}
    values |= {name: value for name, value in context.items() if name in parameters}
    for name, text in given.items():
        if name not in parameters and not takes_any:
            raise InputError.unknown("option", name, parameters)
        by_default = Any if values.get(name) is None else type(values[name])
        values[name] = _convert(name, text, types.get(name, by_default))
    if required := [name for name in parameters if name not in values]:
        raise InputError(f"The option {required[0]} has no default. Add :{required[0]}=VALUE.")
    return values


def _types(factory: Callable[..., Any]) -> dict[str, Any]:
    try:
        return typing.get_type_hints(factory.__init__ if isinstance(factory, type) else factory)  # type: ignore[misc]
    except (NameError, TypeError):  # annotations that only a type checker can resolve
        return {}


def _convert(name: str, text: str, kind: Any) -> object:
    alternatives = typing.get_args(kind)
    if type(None) in alternatives and text.lower() in _NONE:
        return None
    if Lexicon in (kind, *alternatives):
        names = [name for each in alternatives if typing.get_origin(each) is Literal for name in typing.get_args(each)]
        return text if text in names else read_lexicon(read_file(locate_lexicon(text)))
    if Replacements in (kind, *alternatives):
        return read_replacements(read_file(Path(text)))
    if LemmaTable in (kind, *alternatives):
        return read_lemmas(read_file(Path(text)))
    if FileText in (kind, *alternatives):
        file = read_file(Path(text))
        return FileText(file.name, file.text)
    if any(each in (Path, os.PathLike, os.PathLike[str]) for each in (kind, *alternatives)):
        return Path(text)
    if typing.get_origin(kind) is Literal and text not in map(str, alternatives):
        raise InputError.unknown(name, text, map(str, alternatives))
    try:
        if kind is Any:
            return msgspec.json.decode(text)
        return msgspec.convert(text, kind, strict=False)
    except (msgspec.DecodeError, TypeError):
        if kind is Any:
            return text
        raise InputError(f"The option {name} must be {inspect.formatannotation(kind)}, not {text!r}.") from None
