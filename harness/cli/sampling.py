"""`sample`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from harness.cli.streams import write_all


def sample(
    run: Annotated[Path, Argument(metavar="RUN", help="The folder of a run on --text.")],
    task: Annotated[str | None, Argument(metavar="[TASK]", help="Needed if the run has several.")] = None,
    count: Annotated[int, Option("--count", "-n", metavar="N", help="How many inputs.")] = 50,
    random: Annotated[bool, Option("--random", help="Choose at random, which gives an unbiased score.")] = False,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="A new file, whose ending sets the format. Default: gold-TASK.")
    ] = None,
    impl: Annotated[
        str | None, Option(metavar="NAME", help="Whose outputs are the draft. Default: those nearest to the others.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="For --random.")] = 0,
) -> None:
    """Write the inputs on which implementations disagree most, or random ones, as a gold file to correct."""
    from harness.tools.sample.writing import write_sample

    write_all(f"{line}\n" for line in write_sample(run, task, out, count, random, seed, impl).advice)
