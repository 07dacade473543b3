"""`sample`."""

import logging
from pathlib import Path

import pandas as pd

from harness.api.arguments import StrPath, as_path
from harness.results.outputs import view_of
from harness.tools.sample.writing import write_sample

log = logging.getLogger("nlpbench")


def sample(
    run: StrPath,
    task: str | None = None,
    *,
    count: int = 50,
    random: bool = False,
    out: StrPath | None = None,
    impl: str | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Write some inputs of a run on raw text as a gold file to correct, which `run` then takes as `test`.

    By default they are the inputs on which the implementations disagree most, and a score on those is biased. Only a
    `random` sample gives an unbiased one. That, and how to correct the file, is logged.

    Args:
        run: The folder of a run that was given `text`.
        task: The task's name, if the run has several.
        count: How many inputs. There are fewer if the run has no more, or no more disagreements.
        random: Choose them at random.
        out: The file to write, which must not exist. Its ending sets the format. By default `gold-TASK`, with the
            task's usual ending. For `clean` it is a folder.
        impl: The row whose outputs are the draft. By default, for each input, the output nearest to the others.
        seed: For `random`.

    Returns:
        A row for each input in the file: `where` it is in your text, the `draft` of its labels, the `impl` that gave
        that, the number of `disagreements` on it summed over all pairs of rows, and the `file` that was written.
    """
    written = write_sample(Path(run), task, as_path(out), count, random, seed, impl)
    log.warning("%s", "\n".join(written.advice).replace("--random", "random=True"))
    view = view_of(written.task)
    rows = [
        (case.where, "" if output is None else view.spelled(case.input, output), name, places, str(written.path))
        for case, output, name, places, _ in written.drafts
    ]
    return pd.DataFrame(rows, columns=["where", "draft", "impl", "disagreements", "file"])
