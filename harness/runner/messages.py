"""What a job's process and its supervisor say to each other, a line of JSON at a time."""

from typing import Literal

from msgspec import Struct

JOB, OUTCOME, PAGES = "job", "outcome", "pages"
"""The files in a job's temporary folder."""


class Order(Struct, frozen=True, array_like=True):
    """From the supervisor. Each but `go` is answered by a report of `done` or `failed`.

    go       make the pass that gives the outputs
    begin    start a pass, with the adapter as it was before it saw any test input
    batch    time one call on the inputs at `positions`, which are a start and an end; then the workload; then,
             if it `calibrates`, the calibration loop
    singly   time a call on each input at `positions`, until `seconds` are spent
    grow     time one made-up input, whose length is `positions[0]`
    end      end the pass
    """

    kind: Literal["go", "begin", "batch", "singly", "grow", "end"]
    positions: list[int] = []
    seconds: float = 0
    calibrates: bool = False


class Report(Struct, frozen=True, array_like=True):
    """From the job's process.

    step      it is doing what `text` says, and `numbers` may hold the share that is done
    ready     it is loaded, and waits for `go`; `numbers` may hold the process id of a copy that will stand by
    standing  the process `numbers[0]` waits to be timed; `numbers[1]` says whether it can make more than one pass
    done      `numbers` are the seconds that were asked for
    failed    `text` says why
    """

    kind: Literal["step", "ready", "standing", "done", "failed"]
    text: str = ""
    numbers: list[float] = []
