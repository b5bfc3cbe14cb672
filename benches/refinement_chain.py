#!/usr/bin/env python3
"""The cost of a leaf at the end of a chain of refinements by INSTANCE, as the chain grows.

Reading the chain takes time in proportion to its text, once. To leave that out, `status` runs
with few theorems in the last module and with many, and the difference in CPU time is divided by
the number of leaves. Each leaf cites a theorem of the module before, which speaks of the one
before that. The figure should not grow with the chain.
"""

from pathlib import Path

import common
import generate


def status(tlapm: Path, length: int, theorems: int, runs: int) -> common.Usage:
    with common.scratch_folder() as folder:
        module = generate.refinement_chain(folder, length, theorems)
        command = common.tlapm_command(tlapm, "status", module, folder / "cache")
        measured = (common.measure(command).expect(0) for _ in range(runs))
        return min(measured, key=lambda usage: usage.cpu)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--lengths", type=int, nargs="+", default=[2, 5, 10, 20])
    parser.add_argument("--theorems", type=int, default=5_000, help="in the last module")
    parser.add_argument("--runs", type=int, default=5, help="of which the fastest counts")
    options = parser.parse_args()
    rows: list[list[object]] = []
    costs: list[float] = []
    for length in options.lengths:
        few = status(options.tlapm, length, generate.ACTIONS_PER_LEVEL, options.runs)
        many = status(options.tlapm, length, options.theorems, options.runs)
        leaves = many.summary()["obligations"] - few.summary()["obligations"]
        costs.append((many.cpu - few.cpu) / leaves * 1e6)
        growth = common.ratio(costs[-1], costs[0])
        rows.append([length, few.cpu, many.cpu, many.peak_mb, costs[-1], growth])
    header = ["chain", "few, CPU s", "many, CPU s", "peak MB", "µs a leaf", "against the first"]
    common.print_table(header, rows)


if __name__ == "__main__":
    main()
