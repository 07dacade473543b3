"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Columns = Annotated[
    str | None,
    Option(metavar="WHAT=COLUMN,...", help="What your columns hold, by heading or number: text=review,tokens=3."),
]
Lang = Annotated[
    str | None, Option(metavar="CODE", help="Default: the dataset's language, or what the file's name or script shows.")
]
DataDir = Annotated[
    Path | None, Option(metavar="DIR", help="Look here for corpora before downloading. Default: NLPBENCH_DATA.")
]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The encoding of your files. Default: detect it.")]
RunPath = Annotated[Path, Argument(metavar="RUN", help="The folder of a run.")]
