#!/usr/bin/env python3
"""How soon an edited step reaches a prover in `watch` and `lsp`, and whether memory stays flat.

Each edit brings in `n \\in {n}` for a new n, which gives a leaf that no store has seen. It is one of:

  fact    a `BY` cites it;
  step    a new step asserts it;
  mended  a `BY` cites it, after a version with a syntax error there.

The edits are spread evenly over the module, and each is made once the answer to the last is
complete. The latency runs from the start of the save, or of the `didChange`, to the log line that
announces the first attempt, and is the median over the edits. `new process` is the quickest fully
cached `check`, or `status` if the module has leaves that the provers leave open.

The memory is the resident size after the first 100 edits and after all of them, on the first module.
"""

import itertools
import json
import os
import queue
import re
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from shutil import copyfile, copytree
from typing import IO, Any

import common
import generate

PATIENCE_SECONDS = 900
WARM_EDITS = 100
SETTLE_SECONDS = 0.3
PLACES = 15
KINDS = ("fact", "step", "mended")
CITING = re.compile(r"^[^*]*BY <\d+>")
STEP = re.compile(r"^ *<\d+>(?=\d+\.)")


class Editor:
    """Drives one process, through edits of one line at a time."""

    def __init__(self, process: subprocess.Popen[bytes], module: Path) -> None:
        self.process, self.module = process, module
        self.original = module.read_text().split("\n")
        self.lines = self.original.copy()
        self.attempts: queue.Queue[float] = queue.Queue()
        self.answers: queue.Queue[int] = queue.Queue()
        assert process.stdout and process.stderr
        for reader, stream in (self.read_log, process.stderr), (self.read_output, process.stdout):
            threading.Thread(target=reader, args=(stream,), daemon=True).start()
        self.version = 0
        self.start()
        self.wait()

    def read_log(self, stream: IO[bytes]) -> None:
        for line in stream:
            if b" goes to " in line:
                self.attempts.put(time.perf_counter())

    def edit(self, kind: str, turn: int, pause: float = 0) -> float:
        """Makes an edit, waits for the whole answer, and gives the latency."""
        pattern = STEP if kind == "step" else CITING
        places = [place for place, line in enumerate(self.original) if pattern.match(line)]
        place = places[len(places) * (2 * (turn % PLACES) + 1) // (2 * PLACES)]
        line, number = self.original[place], time.time_ns()
        if kind == "step":
            edited = f"{line[: line.index('>')]}>{number}. {number} \\in {{{number}}} OBVIOUS\n{line}"
        else:
            edited = line.replace("BY <", f"BY {number} \\in {{{number}}}, <", 1)
        if kind == "mended":
            self.replace_line(place, edited.replace("}, <", ", <", 1))
            self.wait()
        time.sleep(pause)
        while not self.attempts.empty():
            self.attempts.get()
        start = self.replace_line(place, edited)
        reached = self.attempts.get(timeout=PATIENCE_SECONDS)
        self.wait()
        return reached - start

    def start(self) -> None:
        pass

    def read_output(self, stream: IO[bytes]) -> None:
        raise NotImplementedError

    def replace_line(self, place: int, line: str) -> float:
        """Gives the time at which the edit began."""
        raise NotImplementedError

    def wait(self) -> None:
        raise NotImplementedError


class Watch(Editor):
    def read_output(self, stream: IO[bytes]) -> None:
        for line in stream:
            if re.search(rb"prover calls?\.$", line):
                self.answers.put(self.version)

    def replace_line(self, place: int, line: str) -> float:
        self.lines[place] = line
        draft = self.module.with_suffix(".draft")
        draft.write_text("\n".join(self.lines))
        start = time.perf_counter()
        os.replace(draft, self.module)
        return start

    def wait(self) -> None:
        self.answers.get(timeout=PATIENCE_SECONDS)


class Lsp(Editor):
    def send(self, method: str, params: dict[str, Any], **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def start(self) -> None:
        self.send("initialize", {"capabilities": {}}, id=1)
        text = {"languageId": "tlaplus", "text": "\n".join(self.lines)}
        self.send("textDocument/didOpen", {"textDocument": self.document() | text})

    def document(self) -> dict[str, Any]:
        return {"uri": self.module.as_uri(), "version": self.version}

    def read_output(self, stream: IO[bytes]) -> None:
        while header := stream.readline():
            stream.readline()
            body = stream.read(int(header.split()[1]))
            if b"publishDiagnostics" in body[:100]:
                self.answers.put(json.loads(body)["params"]["version"])

    def replace_line(self, place: int, line: str) -> float:
        first = place + sum(earlier.count("\n") for earlier in self.lines[:place])
        past = first + 1 + self.lines[place].count("\n")
        self.lines[place] = line
        self.version += 1
        ends = [{"line": end, "character": 0} for end in (first, past)]
        change = {"range": {"start": ends[0], "end": ends[1]}, "text": line + "\n"}
        params = {"textDocument": self.document(), "contentChanges": [change]}
        start = time.perf_counter()
        self.send("textDocument/didChange", params)
        return start

    def wait(self) -> None:
        while self.answers.get(timeout=PATIENCE_SECONDS) != self.version:
            pass


def latencies_ms(editors: list[Editor], kind: str, edits: int) -> list[float]:
    """The editors take turns, so that a slow spell of the machine weighs on all alike."""
    turns = [[it.edit(kind, turn, SETTLE_SECONDS) for it in editors] for turn in range(edits)]
    return [1000 * statistics.median(own) for own in zip(*turns)]


def memory_mb(editor: Editor, edits: int) -> list[float]:
    def after(count: int) -> float:
        for turn in range(count):
            editor.edit("fact", turn)
        return common.resident_kb(editor.process.pid, "VmRSS") / 1024

    return [after(WARM_EDITS), after(edits - WARM_EDITS)]


class Bench:
    def __init__(self, tlapm: Path, cache: Path, extra: list[str | Path]) -> None:
        self.tlapm, self.cache, self.extra = tlapm, cache, extra

    def new_process_ms(self, module: Path) -> float:
        """Fills the store too."""

        def run(command: str) -> Callable[[], common.Usage]:
            line = common.tlapm_command(self.tlapm, command, module, self.cache, *self.extra)
            return lambda: common.measure(line).expect(0, 1)

        is_proved = run("check")().code == 0
        return 1000 * common.fastest(5, run("check" if is_proved else "status")).wall

    @contextmanager
    def editor(self, mode: str, module: Path) -> Iterator[Editor]:
        named = [module] if mode == "watch" else []
        command = [self.tlapm, mode, "-v", *named, "--cache-dir", self.cache, *self.extra]
        pipe, text = subprocess.PIPE, module.read_bytes()
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
            try:
                yield (Watch if mode == "watch" else Lsp)(process, module)
            finally:
                process.terminate()
                process.wait()
                module.write_bytes(text)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("modules", nargs="*", type=Path, help="real modules; copies are edited")
    parser.add_argument("-I", dest="include", action="append", default=[], type=Path)
    parser.add_argument("--cache-dir", type=Path, help="a store that already has their proofs")
    parser.add_argument("--stretch", default="1", help="below 1, hard leaves delay the start less")
    parser.add_argument("--steps", type=int, default=25000, help="of the generated modules")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS, help="of edit")
    parser.add_argument("--edits", type=int, default=PLACES, help="for each latency")
    parser.add_argument("--memory-edits", type=int, default=1000, help="0 to leave memory out")
    options = parser.parse_args()
    modes = ("watch", "lsp")
    with common.scratch_folder() as scratch:
        include = [part for folder in options.include for part in ("-I", folder)]
        extra = [*include, "--stretch", options.stretch]
        bench = Bench(options.tlapm, options.cache_dir or scratch / "cache", extra)
        modules = [
            copytree(path.parent, scratch / str(place), copy_function=copyfile) / path.name
            for place, path in enumerate(options.modules)
        ]
        shapes = (generate.short_theorems, generate.long_theorem)
        modules += [shape(scratch, options.steps) for shape in shapes]
        colds = [bench.new_process_ms(module) for module in modules]
        rows = []
        for kind, mode in itertools.product(options.kinds, modes):
            with ExitStack() as stack:
                editors = [stack.enter_context(bench.editor(mode, module)) for module in modules]
                latencies = latencies_ms(editors, kind, options.edits)
            for module, cold, ms in zip(modules, colds, latencies):
                ratio = common.ratio(ms, latencies[0])
                rows.append([module.stem, kind, mode, cold, ms, ms / cold, ratio])
        header = ["module", "edit", "mode", "new process ms", "latency ms", "share", "to the first"]
        common.print_table(header, rows)

        if options.memory_edits <= WARM_EDITS:
            return
        rows = []
        for mode in modes:
            with bench.editor(mode, modules[0]) as editor:
                early, late = memory_mb(editor, options.memory_edits)
            rows.append([modules[0].stem, mode, early, late, late / early])
        sizes = [f"MB after {count}" for count in (WARM_EDITS, options.memory_edits)]
        common.print_table(["module", "mode", *sizes, "ratio"], rows)


if __name__ == "__main__":
    main()
