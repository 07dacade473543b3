"""A heat map, apart from how it is drawn. Its text and marks say everything, so colour only helps the eye.

The macro `heat_map` in `templates/parts.html.j2` draws it in HTML. `HeatMap.as_text` is for the other formats.
"""

from typing import NamedTuple

import pandas as pd


class Tile(NamedTuple):
    """One cell of a heat map."""

    text: str
    value: float | None = None
    """What it sorts by."""
    shade: float | None = None
    """From 0 for no colour to 1 for the deepest. None for a cell that is outside the map's scale."""
    mark: str = ""
    """A sign before the text, which also sets it in bold."""
    is_missing: bool = False


class HeatMap(NamedTuple):
    """`tiles` has a list for each of `rows`, with a tile for each of `columns`. `notes` explain shades and marks."""

    title: str
    rows: list[str]
    columns: list[str]
    tiles: list[list[Tile]]
    notes: tuple[str, ...] = ()

    def as_text(self) -> pd.DataFrame:
        """Its tiles as text, with the names of the rows as the first column."""
        lines = [
            [name, *(f"{tile.mark} {tile.text}".lstrip() for tile in tiles)]
            for name, tiles in zip(self.rows, self.tiles, strict=True)
        ]
        return pd.DataFrame(lines, columns=["", *self.columns])
