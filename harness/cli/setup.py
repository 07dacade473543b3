"""`setup`."""

from itertools import groupby
from textwrap import fill
from typing import Annotated

from typer import Argument, Exit, Option

from harness.cli.exits import BAD_INPUT, INCOMPLETE
from harness.cli.options import DataDir

_WIDTH = 100


def setup(
    parts: Annotated[list[str] | None, Argument(metavar="[models|data]", help="Default: both.")] = None,
    check: Annotated[bool, Option("--check", help="Download nothing: say what is here and what is missing.")] = False,
    lang: Annotated[
        list[str] | None, Option(metavar="CODE", help="Only for this language. May be repeated. Default: all.")
    ] = None,
    data_dir: DataDir = None,
) -> None:
    """Download the peers' models and the public datasets, unless they are here already."""
    from harness.tools.setup import missing_libraries, set_up

    missing = 0
    for kind, group in groupby(set_up(parts or (), lang or (), data_dir, check), lambda each: each.kind):
        found = list(group)
        absent = [each for each in found if each.state == "missing"]
        missing += len(absent)
        print(f"{kind}: {len(found) - len(absent)} of {len(found)} here")
        for state in ("here", "downloaded", "missing"):
            _print_names(state, [each.name for each in found if each.state == state and not each.cause])
        print(*(f"  missing: {each.name}: {each.cause}\n" for each in absent if each.cause), sep="", end="", flush=True)
    if libraries := missing_libraries():
        packages = dict.fromkeys(word for each in libraries.values() for word in each.split()[2:])
        print("Optional libraries, which this command does not install")
        _print_names("missing", list(libraries))
        print(f"  to get them: pip install {' '.join(packages)}")
    if not missing:
        print("Nothing is left to download.")
        return
    print(f"{missing} missing. " + ("To download: the same command without --check." if check else "Try again later."))
    raise Exit(INCOMPLETE if check else BAD_INPUT)


def _print_names(state: str, names: list[str]) -> None:
    if names:
        text = f"{state}: {', '.join(names)}"
        print(fill(text, _WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False))
