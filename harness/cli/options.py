"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

DataDir = Annotated[
    Path | None, Option(metavar="DIR", help="Look here for corpora before downloading. Default: NLPBENCH_DATA.")
]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The encoding of your files. Default: detect it.")]
RunPath = Annotated[Path, Argument(metavar="RUN", help="The folder of a run.")]
