#!/usr/bin/env python3
"""The cost of a leaf at the end of a chain of refinements by INSTANCE, as the chain grows.

Reading the chain takes time in proportion to its text, once. To leave that out, `status` runs
on the whole last module and on its first theorem alone, and the difference is divided by the
number of leaves. That figure should not grow with the chain.
"""

from pathlib import Path

import common
import generate


def first_proof_line(module: Path) -> int:
    lines = module.read_text().splitlines()
    return next(number for number, line in enumerate(lines, 1) if " BY " in line)


def status(tlapm: Path, module: Path, runs: int, *extra: str) -> common.Usage:
    command = common.tlapm_command(tlapm, "status", module, module.parent / "cache", *extra)
    measured = (common.measure(command).expect(0) for _ in range(runs))
    return min(measured, key=lambda usage: usage.cpu)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--lengths", type=int, nargs="+", default=[1, 5, 10, 20])
    parser.add_argument("--theorems", type=int, default=1_000, help="in each module")
    parser.add_argument("--runs", type=int, default=15, help="of which the fastest counts")
    options = parser.parse_args()
    rows: list[list[object]] = []
    costs: list[float] = []
    for length in options.lengths:
        with common.scratch_folder() as folder:
            module = generate.refinement_chain(folder, length, options.theorems)
            line = str(first_proof_line(module))
            one = status(options.tlapm, module, options.runs, "--line", line)
            whole = status(options.tlapm, module, options.runs)
        leaves = whole.summary()["obligations"] - one.summary()["obligations"]
        costs.append((whole.cpu - one.cpu) / leaves * 1e6)
        growth = common.ratio(costs[-1], costs[0])
        rows.append([length, one.cpu, whole.cpu, whole.peak_mb, costs[-1], growth])
    header = ["chain", "one leaf, CPU s", "all, CPU s", "peak MB", "µs a leaf", "against the first"]
    common.print_table(header, rows)


if __name__ == "__main__":
    main()
