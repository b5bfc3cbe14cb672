#!/usr/bin/env python3
"""What unrelated results cost, in the store and on a remote.

The first table sets a fully cached `check` on a store that holds only its own results against one
on a store with a million more. The second pulls modules of two sizes into an empty store, from a
folder remote that holds only them, and then from one that also holds those unrelated results.
"""

import json
import random
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import common
import generate

RESULTS_PER_MODULE = 2000


def add_unrelated(cache: Path, count: int) -> None:
    """Writes proofs of random fingerprints straight into the tables of docs/store-format.md."""

    def keys() -> Iterator[bytes]:
        source = random.Random(0)
        return (source.randbytes(32) for _ in range(count))

    now = int(time.time())
    with closing(sqlite3.connect(cache / "store.sqlite")) as database, database:
        database.execute("PRAGMA cache_size = -500000")
        prover, encoder = database.execute("SELECT prover, encoder_version FROM proofs").fetchone()
        database.executemany(
            "INSERT INTO proofs VALUES (?, ?, ?, x'', '1', '', 1000, 5000,"
            " NULL, NULL, NULL, NULL, NULL, ?)",
            ((key, prover, encoder, now) for key in keys()),
        )
        database.executemany(
            "INSERT INTO uses VALUES (?, ?, ?)",
            ((f"Other{index // RESULTS_PER_MODULE}", key, now) for index, key in enumerate(keys())),
        )


def megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file()) / 1e6


class Bench:
    def __init__(self, tlapm: Path, scratch: Path, runs: int) -> None:
        self.tlapm, self.scratch, self.runs = tlapm, scratch, runs
        self.key = scratch / "key"
        self.run("cache", "keygen", self.key)

    def run(self, *arguments: str | Path) -> common.Usage:
        return common.measure([self.tlapm, *arguments, "--format", "json"]).expect(0)

    def check(self, module: Path, cache: Path, *extra: str | Path) -> common.Usage:
        return self.run("check", module, "--cache-dir", cache, *extra)

    def cached_row(self, module: Path, small: Path, large: Path) -> list[object]:
        # The two alternate, so that a busy spell slows both.
        pairs = [(self.check(module, small), self.check(module, large)) for _ in range(self.runs)]
        assert all(usage.summary()["prover_calls"] == 0 for pair in pairs for usage in pair)
        alone, crowded = (min(usage.wall for usage in side) for side in zip(*pairs))
        alone_cpu, crowded_cpu = (min(usage.cpu for usage in side) for side in zip(*pairs))
        ratios = [f"{crowded / alone:.2f}x", f"{crowded_cpu / alone_cpu:.2f}x"]
        obligations = pairs[0][0].summary()["obligations"]
        return [module.stem, obligations, alone, crowded, *ratios]

    def publish(self, cache: Path) -> Path:
        remote = cache.with_name(f"{cache.name}-remote")
        self.run("cache", "push", "--cache-dir", cache, "--remote", remote, "--sign-key", self.key)
        return remote

    def pull_row(self, module: Path, remote: Path) -> list[object]:
        cache, trust = self.scratch / "pulled", f"--trust={self.key}.pub"

        def pull() -> common.Usage:
            shutil.rmtree(cache, ignore_errors=True)
            places: common.Command = ["--cache-dir", cache, "--remote", remote]
            return self.run("cache", "pull", module, *places, trust)

        usage = common.fastest(self.runs, pull)
        assert self.check(module, cache, trust).summary()["prover_calls"] == 0
        cost = json.loads(usage.stdout)
        results, kilobytes = cost["replayed"] + cost["signed"], cost["bytes_received"] / 1e3
        return [module.stem, megabytes(remote), results, cost["requests"], kilobytes, usage.wall]


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--unrelated", type=int, default=1_000_000, help="how many results")
    parser.add_argument("--steps", type=int, nargs="+", default=[200, 2000], help="of each module")
    parser.add_argument("--runs", type=int, default=9, help="of which the fastest counts")
    options = parser.parse_args()
    with common.scratch_folder() as scratch:
        bench = Bench(options.tlapm, scratch, options.runs)
        modules = [generate.short_theorems(scratch, steps) for steps in options.steps]
        small, large = scratch / "small", scratch / "large"
        for module in modules:
            bench.check(module, small)
        shutil.copytree(small, large)
        add_unrelated(large, options.unrelated)

        header = ["module", "obligations", "alone s", "crowded s", "wall", "CPU"]
        common.print_table(header, [bench.cached_row(module, small, large) for module in modules])
        remotes = [bench.publish(small), bench.publish(large)]
        common.print_table(
            ["module", "remote MB", "results", "requests", "kB", "wall s"],
            [bench.pull_row(module, remote) for module in modules for remote in remotes],
        )


if __name__ == "__main__":
    main()
