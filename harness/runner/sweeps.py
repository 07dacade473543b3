"""A benchmark's sweep: each row, at every point of a grid of options, training sizes and seeds."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from harness.adapters.specs import Impl
from harness.data.suites import BenchmarkSpec


def sweep(impl: Impl, listed: BenchmarkSpec) -> Iterator[Impl]:
    """The row `impl` at each point of the sweep that `listed` describes.

    What does not learn has no use for training sizes and seeds, so it runs once at each point of the grid.
    """
    sizes: list[int | float | None] = [*listed.train_sizes] if impl.may_learn else []
    seeds: list[int | None] = [*listed.seeds] if impl.may_learn else []
    for values in product(*listed.grid.values()):
        point = dict(zip(listed.grid, map(_as_option, values), strict=True))
        for size, seed in product(sizes or [None], seeds or [None]):
            yield replace(impl, options={**impl.options, **point}, varied=tuple(point), train_size=size, seed=seed)


def _as_option(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
