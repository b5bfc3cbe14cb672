"""What the benchmarks share: options, measuring a process, and printing a table. Linux only."""

import argparse
import json
import os
import resource
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

Command = Sequence[str | Path]

REPOSITORY = Path(__file__).resolve().parent.parent
# How long a process that passed its cap may take to stop its own children.
GRACE_SECONDS = 5.0
SAMPLE_SECONDS = 0.005


@dataclass(frozen=True)
class Usage:
    """What one run of a program took, in seconds and megabytes."""

    wall: float
    cpu: float
    """Of the process and the children that it waited for."""
    own_cpu: float
    """Of the process alone, to the nearest clock tick."""
    peak_mb: float
    """The highest resident memory of the process alone."""
    code: int
    capped: bool
    stdout: str
    stderr: str

    def expect(self, *codes: int) -> "Usage":
        """Ends the benchmark unless the program exited so: a failed run has no meaningful time."""
        if self.code not in codes:
            sys.exit(f"unexpected exit code {self.code}:\n{(self.stdout + self.stderr)[-2000:]}")
        return self

    def summary(self) -> dict[str, Any]:
        """The `summary` of a JSON report."""
        return dict(json.loads(self.stdout)["summary"])


def program(name: str) -> Path:
    """An argument type: an executable, by path or on PATH."""
    found = shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"{name} is not an executable")
    return Path(found).absolute()


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    default = os.environ.get("TLAPM", str(REPOSITORY / "target" / "release" / "tlapm"))
    parser.add_argument("--tlapm", type=program, default=default, help="the binary to measure")
    return parser


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="tlapm-bench-") as folder:
        yield Path(folder)


def tlapm_command(
    tlapm: Path, command: str, module: Path, cache: Path, *extra: str | Path
) -> list[str | Path]:
    """`check` or `status`, with a JSON report."""
    return [tlapm, command, module, "--cache-dir", cache, "--format", "json", *extra]


def measure(command: Command, cwd: Path | None = None, cap: float | None = None) -> Usage:
    """Runs the command, and stops it after `cap` seconds."""
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=cwd, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr
        )
        has_ended, sampled_kb = _watch(child.pid, cap)
        wall = time.perf_counter() - start
        if not has_ended:
            os.kill(child.pid, signal.SIGTERM)
            if not _watch(child.pid, GRACE_SECONDS)[0]:
                os.kill(child.pid, signal.SIGKILL)
                _watch(child.pid, None)
        own_cpu, had_children = _own_cpu(child.pid)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        # The kernel's figure is exact, but also covers children, and this interpreter before exec.
        floor_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        is_own = not had_children and usage.ru_maxrss > floor_kb
        return Usage(
            wall=wall,
            cpu=usage.ru_utime + usage.ru_stime,
            own_cpu=own_cpu,
            peak_mb=(usage.ru_maxrss if is_own else sampled_kb) / 1024,
            code=child.returncode,
            capped=not has_ended,
            stdout=_text(stdout),
            stderr=_text(stderr),
        )


def fastest(runs: int, run: Callable[[], Usage]) -> Usage:
    """The quickest of several runs, since noise only ever adds time."""
    return min((run() for _ in range(runs)), key=lambda usage: usage.wall)


def resident_kb(pid: int, field: str = "VmHWM") -> int:
    """The peak (`VmHWM`) or present (`VmRSS`) memory of a process; 0 once it has ended."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next((int(line.split()[1]) for line in lines if line.startswith(field)), 0)


def ratio(numerator: float, denominator: float) -> str:
    return f"{numerator / denominator:.1f}x" if denominator > 0 else "-"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table."""
    lines = [list(header), *([_cell(value) for value in row] for row in rows)]
    widths = [max(len(line[column]) for line in lines) for column in range(len(header))]
    lines.insert(1, ["-" * width for width in widths])
    for first, *others in lines:
        cells = [first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]
        print(f"| {' | '.join(cells)} |")
    print(flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3f}" if value < 10 else f"{value:.1f}"
    return str(value)


def _watch(pid: int, seconds: float | None) -> tuple[bool, int]:
    """Waits for the process without reaping it. Gives whether it ended, and its peak memory."""
    start = time.perf_counter()
    peak_kb = 0
    handle = os.pidfd_open(pid)
    try:
        while True:
            elapsed = time.perf_counter() - start
            # Sampling slows down as the run goes on, so as not to take time from it.
            pause = min(max(SAMPLE_SECONDS, elapsed / 100), 0.1)
            peak_kb = max(peak_kb, resident_kb(pid))
            if select.select([handle], [], [], pause)[0]:
                return True, peak_kb
            if seconds is not None and elapsed > seconds:
                return False, peak_kb
    finally:
        os.close(handle)


def _own_cpu(pid: int) -> tuple[float, bool]:
    """The CPU time of an ended process alone, and whether it waited for any child."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    children_faults, user, system = int(fields[8]), int(fields[11]), int(fields[12])
    return (user + system) / os.sysconf("SC_CLK_TCK"), children_faults > 0


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")
