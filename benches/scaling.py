#!/usr/bin/env python3
"""Time and peak memory of `status` as a proof grows: as one long theorem, and as many short ones.

Ten times the steps should cost at most 13 times the time and the memory.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

import common
import generate


def status(tlapm: Path, module: Path, runs: int) -> common.Usage:
    command = common.tlapm_command(tlapm, "status", module, module.parent / "cache")
    return common.fastest(runs, lambda: common.measure(command).expect(0))


def rows(
    tlapm: Path, write: Callable[[Path, int], Path], sizes: list[int], runs: int
) -> Iterator[list[object]]:
    previous = None
    for steps in sizes:
        with common.scratch_folder() as folder:
            usage = status(tlapm, write(folder, steps), runs)
        figures = [usage.wall, usage.cpu, usage.peak_mb]
        growth = list(map(common.ratio, figures, previous or [0.0] * len(figures)))
        yield [f"{steps:,}", usage.summary()["obligations"], *figures, *growth]
        previous = figures


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--steps", type=int, nargs="+", default=[1_000, 10_000, 100_000])
    parser.add_argument("--runs", type=int, default=3, help="of which the fastest counts")
    options = parser.parse_args()
    columns = ["obligations", "wall s", "CPU s", "peak MB", "wall", "CPU", "memory"]
    shapes = {"one theorem": generate.long_theorem, "short theorems": generate.short_theorems}
    for shape, write in shapes.items():
        table = rows(options.tlapm, write, options.steps, options.runs)
        common.print_table([f"steps, {shape}", *columns], table)


if __name__ == "__main__":
    main()
