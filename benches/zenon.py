#!/usr/bin/env python3
"""The built-in `tableau` against Zenon, on the same leaves, from empty caches.

Each module is checked once with each prover, `ptl` taking the temporal leaves both times. The
counts are of distinct leaves that `ptl` did not prove. The CPU time is that of the whole `check`,
children included, so both sides also pay for analysis. Zenon also pays for Isabelle, which checks
its proofs.
"""

import argparse
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import common

HEADER = ["module", "leaves", "tableau", "Zenon", "only Zenon", "CPU s", "Zenon CPU s", "ratio"]


@dataclass(frozen=True)
class Result:
    leaves: set[str]
    proved: set[str]
    cpu: float


def check(options: argparse.Namespace, module: Path, prover: str) -> Result:
    extra = ["--provers", f"{prover},ptl", "--jobs", "1", "--stretch", str(options.stretch)]
    includes = [word for folder in options.include for word in ("-I", folder)]
    with common.scratch_folder() as cache:
        command = common.tlapm_command(options.tlapm, "check", module, cache, *extra, *includes)
        usage = common.measure(command).expect(0, 1)
    obligations = [
        obligation
        for report in json.loads(usage.stdout)["modules"]
        for obligation in report["obligations"]
        if obligation.get("prover") != "ptl"
    ]
    proved = {it["fingerprint"] for it in obligations if it["status"] == "proved"}
    return Result({it["fingerprint"] for it in obligations}, proved, usage.cpu)


def total(results: list[Result]) -> Result:
    leaves = {leaf for result in results for leaf in result.leaves}
    proved = {leaf for result in results for leaf in result.proved}
    return Result(leaves, proved, sum(result.cpu for result in results))


def row(name: str, ours: Result, zenon: Result) -> list[object]:
    counts = [ours.leaves, ours.proved, zenon.proved, zenon.proved & (ours.leaves - ours.proved)]
    return [name, *map(len, counts), ours.cpu, zenon.cpu, common.ratio(zenon.cpu, ours.cpu)]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("modules", type=Path, nargs="+")
    parser.add_argument("-I", "--include", type=Path, action="append", default=[])
    parser.add_argument("--stretch", type=float, default=1.0, help="a factor on both time limits")
    options = parser.parse_args()
    ours, zenon, rows = [], [], []
    for module in options.modules:
        ours.append(check(options, module, "tableau"))
        zenon.append(check(options, module, "zenon"))
        rows.append(row(module.stem, ours[-1], zenon[-1]))
        print(*rows[-1], file=sys.stderr)
    common.print_table(HEADER, [*rows, row("all", total(ours), total(zenon))])


if __name__ == "__main__":
    main()
