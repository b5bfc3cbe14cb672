#!/usr/bin/env python3
"""A new process with nothing to prove, against TLAPS.

For `--status`, `tlapm status` is set against TLAPS's `-N`, which only derives the obligations.
For `--check`, each of the two first fills its cache, and then checks the module again.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import common
import tlaps

HEADER = ["run", "prover calls", "wall s", "MB", "TLAPS wall s", "TLAPS MB", "wall", "CPU"]


def row(
    label: str,
    options: argparse.Namespace,
    run_ours: Callable[[], common.Usage],
    run_theirs: Callable[[], common.Usage],
) -> list[object]:
    ours = common.fastest(options.runs, run_ours)
    theirs = common.fastest(options.tlaps_runs, run_theirs)
    bound = ">" if theirs.capped else ""
    return [
        *[label, ours.summary()["prover_calls"], ours.wall, ours.peak_mb],
        *[theirs.wall, theirs.peak_mb],
        bound + common.ratio(theirs.wall, ours.wall),
        bound + common.ratio(theirs.cpu, ours.cpu),
    ]


def status_row(options: argparse.Namespace, module: Path) -> list[object]:
    with common.scratch_folder() as scratch:
        pair = tlaps.Pair(options, module.absolute(), scratch)
        label = f"status {module.name}"
        return row(label, options, lambda: pair.ours("status"), lambda: pair.theirs("-N"))


def check_row(options: argparse.Namespace, module: Path) -> list[object]:
    with common.scratch_folder() as scratch:
        pair = tlaps.Pair(options, module.absolute(), scratch)
        pair.ours("check").expect(0)
        filling = pair.theirs()
        if filling.capped:
            raise SystemExit(f"TLAPS did not fill its cache for {module.name} within the cap")
        if not tlaps.ALL_PROVED.search(filling.stderr):
            raise SystemExit(f"TLAPS leaves part of {module.name} unproved, so not fully cached")
        return row(f"check {module.name}", options, lambda: pair.ours("check"), pair.theirs)


def main() -> None:
    parser = common.argument_parser(__doc__)
    tlaps.add_options(parser)
    parser.add_argument("--status", type=Path, nargs="+", default=[], metavar="MODULE")
    parser.add_argument("--check", type=Path, nargs="+", default=[], metavar="MODULE")
    parser.add_argument("--runs", type=int, default=5, help="of which the fastest counts")
    parser.add_argument("--tlaps-runs", type=int, default=2, help="the same for TLAPS")
    options = parser.parse_args()
    if not options.status and not options.check:
        parser.error("name some modules with --status or --check")
    rows = [status_row(options, module) for module in options.status]
    common.print_table(HEADER, rows + [check_row(options, module) for module in options.check])


if __name__ == "__main__":
    main()
