"""Text in coloured pieces on the terminal. Bars part the pieces too, so that nothing is lost without colour."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle

from rich.console import Console
from rich.table import Table
from rich.text import Text

from harness.analysis.fragments import Fragments
from harness.report.console import plain
from harness.tasks.mistakes.pieces import Cut

LEGEND = "␣ is a space, ×3 means three tokens, ⟨this⟩ is an unknown token, and ×0 has no token at all."
_COLOURS = ("black on light_sky_blue1", "black on wheat1", "black on dark_sea_green2", "black on thistle1")


def print_fragments(fragments: Fragments, impls: Sequence[str], console: Console) -> None:
    """Print `fragments` on `console`, calling its rows A and B as they come in `impls`."""
    letters = dict(zip(impls, "AB", strict=False))
    console.print(plain(f"\n{fragments.dataset}: pieces", "bold"))
    if len(impls) == 2:
        console.print(f"The ids differ on {fragments.differing:,} of {fragments.size:,} examples.", highlight=False)
    for example in fragments.examples:
        console.print(plain(f"  {example.where}", "dim"), soft_wrap=True)
        console.print(_grid((_called(names, letters), cuts) for names, cuts in example.lines))
    for names, words in fragments.words:
        console.print(plain(f"\nThe words that {_called(names, letters)} cuts into the most tokens", "bold"))
        console.print(_grid((f"{word.word} ({word.tokens})", word.cuts) for word in words))
    console.print(plain(LEGEND if fragments.words else "No word is known to be cut into pieces.", "dim"))


def _called(names: Sequence[str], letters: Mapping[str, str]) -> str:
    return ", ".join(letters[name] for name in names)


def _grid(lines: Iterable[tuple[str, Sequence[Cut]]]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(no_wrap=True)
    grid.add_column(overflow="fold")
    for label, cuts in lines:
        pieces = (
            plain(cut.label, "bold white on red" if cut.is_unknown or not cut.tokens else colour)
            for cut, colour in zip(cuts, cycle(_COLOURS))
        )
        grid.add_row(plain(f"    {label}"), Text("│").join(pieces))
    return grid
