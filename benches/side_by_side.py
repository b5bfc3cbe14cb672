#!/usr/bin/env python3
"""`tlapm check` against TLAPS, from empty caches and with equally many threads.

The modules come from a table with the columns `module` (a path from the table's folder) and
`tier`. Where TLAPS reaches the cap, the ratios are lower bounds, marked `>`, and `pace` compares
the shares of their obligations that the two prove in a second.

`manager` is the CPU time of `status` on the filled cache, which derives, hashes, looks up and
reports every leaf, as a share of the CPU time of `check`. `in process` adds the built-in provers
and the encoders. The peak memory is that of the `check` process.
"""

import argparse
import csv
import sys
from dataclasses import dataclass
from pathlib import Path

import common
import tlaps

HEADER = [
    *["module", "proved", "wall s", "CPU s", "manager", "in process", "peak MB"],
    *["TLAPS proved", "TLAPS wall s", "TLAPS CPU s", "TLAPS MB", "wall", "CPU", "pace"],
]
# Below this, starting a process is most of what is measured.
NOTABLE_SECONDS = 2.0


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: common.Usage
    manager: common.Usage
    theirs: common.Usage

    def row(self) -> list[object]:
        ours, theirs = self.ours, self.theirs
        proved, total = ours.summary()["proved"], ours.summary()["obligations"]
        their_proved, their_total = tlaps.progress(theirs.stderr)
        bound = ">" if theirs.capped else ""
        return [
            *[self.name, f"{proved}/{total}", ours.wall, ours.cpu],
            *[f"{self.manager.cpu / ours.cpu:.0%}", f"{ours.own_cpu / ours.cpu:.0%}", ours.peak_mb],
            *[f"{their_proved}/{their_total}", theirs.wall, theirs.cpu, theirs.peak_mb],
            bound + common.ratio(theirs.wall, ours.wall),
            bound + common.ratio(theirs.cpu, ours.cpu),
            common.ratio(proved * their_total * theirs.wall, their_proved * total * ours.wall),
        ]


def chosen_modules(options: argparse.Namespace) -> list[str]:
    with options.list.open(newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for text in options.only:
        if not any(text in row["module"] for row in rows):
            sys.exit(f"no module's path contains {text}")
    return [
        row["module"]
        for row in rows
        if row["tier"] in options.tier or any(text in row["module"] for text in options.only)
    ]


def compare(options: argparse.Namespace, name: str) -> Comparison:
    with common.scratch_folder() as scratch:
        pair = tlaps.Pair(options, (options.list.parent / name).absolute(), scratch)
        ours, manager = pair.ours("check"), pair.ours("status")
        theirs = pair.theirs("--toolbox", "0", "0")
    print(f"{name}: {ours.wall:.2f} s, TLAPS {theirs.wall:.2f} s", file=sys.stderr)
    return Comparison(name, ours, manager, theirs)


def print_totals(comparisons: list[Comparison]) -> None:
    bound = "over " if any(it.theirs.capped for it in comparisons) else ""
    for label, field in (("wall time", "wall"), ("CPU time", "cpu")):
        ours = sum(getattr(it.ours, field) for it in comparisons)
        theirs = sum(getattr(it.theirs, field) for it in comparisons)
        print(f"{label}: {ours:.1f} s, TLAPS {theirs:.1f} s, {bound}{common.ratio(theirs, ours)}")
    slower = [it.name for it in comparisons if NOTABLE_SECONDS < it.theirs.wall < it.ours.wall]
    print(f"slower where TLAPS takes over {NOTABLE_SECONDS:.0f} s: {', '.join(slower) or 'none'}")


def main() -> None:
    parser = common.argument_parser(__doc__)
    tlaps.add_options(parser)
    parser.add_argument("--list", type=Path, required=True, help="the table of modules")
    parser.add_argument("--tier", nargs="+", default=[], help="all modules of these tiers")
    parser.add_argument("--only", nargs="+", default=[], help="and those with this in their path")
    options = parser.parse_args()
    names = chosen_modules(options)
    if not names:
        parser.error("choose some modules with --tier or --only")
    comparisons = [compare(options, name) for name in names]
    common.print_table(HEADER, (comparison.row() for comparison in comparisons))
    print_totals(comparisons)


if __name__ == "__main__":
    main()
