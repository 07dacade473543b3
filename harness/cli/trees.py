"""`trees`, whose commands read bracketed trees and write to standard output, and `evalb`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

from harness.cli.options import Encoding
from harness.cli.streams import write_all
from harness.errors import InputError
from harness.formats.streaming import open_lines
from harness.protocol import FileText, Tree

app = Typer(no_args_is_help=True, help="Transform treebanks, and make grammars of them.")

_CURVE = re.compile(rb"round,log_likelihood,parsed(\s+\d+,[-+.e\d]+,\d+)*\s*")

File = Annotated[Path | None, Argument(metavar="[FILE]", help="Default: standard input.")]


def _tool(name: str) -> Any:
    from harness.adapters.loading import find
    from harness.adapters.registry import tool

    return find(tool(name), is_built_in=True)


def _trees(file: Path | None, encoding: str | None) -> Iterator[Tree]:
    from harness.formats.trees import trees_in

    found = False
    with open_lines(file, encoding) as (name, batches):
        for _, tree in trees_in(enumerate((line for batch in batches for line in batch), start=1), name):
            found = True
            yield tree
    if not found:
        raise InputError.at(name, 1, "there are no trees.")


@app.command()
def clean(file: File = None, encoding: Encoding = None) -> None:
    """Drop traces and function tags, and give each tree the root TOP."""
    write_all(_tool("clean")(_trees(file, encoding)))


@app.command()
def binarise(file: File = None, encoding: Encoding = None) -> None:
    """Give every phrase at most two children, in a way that debinarise undoes exactly."""
    write_all(_tool("markovise")(_trees(file, encoding), None, 1, False))


@app.command()
def markovise(
    file: File = None,
    h: Annotated[str, Option("--h", "-h", metavar="N", help="Siblings to remember, or inf.")] = "2",
    v: Annotated[int, Option("--v", "-v", metavar="N", min=1, help="1, plus the ancestors to remember.")] = 2,
    tags: Annotated[bool, Option("--tags", help="Give tags their parent too.")] = False,
    encoding: Encoding = None,
) -> None:
    """Binarise, with a chosen amount of context in the labels."""
    if h != "inf" and not h.isdecimal():
        raise InputError(f"--h must be a whole number or inf, not {h!r}.")
    write_all(_tool("markovise")(_trees(file, encoding), None if h == "inf" else int(h), v, tags))


@app.command()
def debinarise(file: File = None, encoding: Encoding = None) -> None:
    """Undo binarise or markovise."""
    write_all(_tool("debinarise")(_trees(file, encoding)))


@app.command()
def unk(
    file: File = None,
    threshold: Annotated[int, Option(metavar="N", min=0, help="A word seen this often or less is rare.")] = 1,
    plain: Annotated[bool, Option("--plain", help="One class, UNK, in place of signatures.")] = False,
    encoding: Encoding = None,
) -> None:
    """Replace rare words by their signatures. This holds all the trees in memory."""
    write_all(_tool("unk")(_trees(file, encoding), "plain" if plain else "signature", threshold))


@app.command()
def induce(file: File = None, encoding: Encoding = None) -> None:
    """Write the probabilistic grammar of the trees, without transforming them first."""
    write_all(_tool("induce")(_trees(file, encoding)))


@app.command()
def em(
    grammar: Annotated[Path, Argument(metavar="GRAMMAR", help="The grammar to start from.")],
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="A sentence a line, with any ( brackets ).")] = None,
    rounds: Annotated[int, Option(metavar="N", min=0, help="How many times to re-estimate.")] = 10,
    curve: Annotated[Path | None, Option(metavar="FILE", help="Write each round's log likelihood, as CSV.")] = None,
    encoding: Encoding = None,
) -> None:
    """Re-estimate a grammar by inside-outside, and write it."""
    import logging

    from harness.formats.files import read_file
    from harness.formats.trees import partly_bracketed
    from harness.formats.writing import require_replaceable, write_atomically

    if curve:
        require_replaceable(curve, lambda content: bool(_CURVE.fullmatch(content)), "--curve", inputs=[grammar, file])
    start = read_file(grammar, encoding)
    with open_lines(file, encoding) as (name, batches):
        lines = enumerate((line for batch in batches for line in batch), start=1)
        sentences = [partly_bracketed(line, name, number) for number, line in lines if line.strip()]
    rows, text = ["round,log_likelihood,parsed\n"], ""
    try:
        steps = _tool("reestimate")(FileText(start.name, start.text), sentences, rounds)
        for number, step in enumerate(steps):
            likelihood, parsed, text = step
            if not parsed:
                raise InputError.at(name, 1, "the grammar parses none of these sentences.")
            logging.getLogger("nlpbench").warning(
                "Round %d: log likelihood %.4f, of %d sentences in %d.", number, likelihood, parsed, len(sentences)
            )
            rows.append(f"{number},{likelihood!r},{parsed}\n")
    except ValueError as error:
        raise InputError(str(error)) from None
    if curve:
        write_atomically(curve, "".join(rows))
    write_all([text])


def evalb(
    gold: Annotated[Path, Argument(metavar="GOLD", help="A tree a line.")],
    test: Annotated[Path, Argument(metavar="TEST", help="A tree a line; a blank line is skipped.")],
    parameters: Annotated[Path | None, Option("-p", metavar="FILE", help="An evalb parameter file.")] = None,
    max_errors: Annotated[int | None, Option("-e", metavar="N", help="In place of MAX_ERROR.")] = None,
    cutoff: Annotated[int | None, Option("-c", metavar="N", help="In place of CUTOFF_LEN.")] = None,
    encoding: Encoding = None,
) -> None:
    """Score trees as the program evalb does, and print its table and summary."""
    from harness.formats.files import read_file
    from harness.metrics.evalb.parameters import Parameters, read_parameters
    from harness.metrics.evalb.table import score_files, table

    chosen = read_parameters(read_file(parameters)) if parameters else Parameters()
    chosen.max_errors = chosen.max_errors if max_errors is None else max_errors
    chosen.cutoff = chosen.cutoff if cutoff is None else cutoff
    rows = score_files(read_file(gold, encoding), read_file(test, encoding), chosen)
    write_all(f"{line}\n" for line in table(rows, chosen.cutoff))
