#!/usr/bin/env python3
"""How soon an edited step reaches a prover in `watch` and `lsp`, and whether memory stays flat.

Each edit adds one new fact, `n \\in {n}`, to a `BY` in the middle of the module, which gives a leaf
that no store has seen. The latency runs from the start of the save, or of the `didChange`, to the
log line that announces the first attempt. It is the median over the edits, each made once the
answer to the last is complete. `new process` is the quickest fully cached `check`, or `status` if
the module has leaves that the provers leave open.

The memory is the resident size after the first 100 edits and after all of them.
"""

import json
import os
import queue
import re
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from shutil import copyfile, copytree
from typing import IO, Any

import common
import generate

PATIENCE_SECONDS = 900
WARM_EDITS = 100
SETTLE_SECONDS = 0.3


class Editor:
    """Drives one process, through edits of one line."""

    def __init__(self, process: subprocess.Popen[bytes], module: Path) -> None:
        self.process, self.module = process, module
        self.lines = module.read_text().split("\n")
        citing = [n for n, line in enumerate(self.lines) if re.search(r"^[^*]*BY <\d+>", line)]
        self.line = citing[len(citing) // 2]
        self.original = self.lines[self.line]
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

    def edit(self) -> float:
        """Makes an edit, waits for the whole answer, and gives the latency."""
        self.version += 1
        number = time.time_ns()
        edited = self.original.replace("BY <", f"BY {number} \\in {{{number}}}, <", 1)
        while not self.attempts.empty():
            self.attempts.get()
        start = self.replace_line(edited)
        reached = self.attempts.get(timeout=PATIENCE_SECONDS)
        self.wait()
        return reached - start

    def start(self) -> None:
        pass

    def read_output(self, stream: IO[bytes]) -> None:
        raise NotImplementedError

    def replace_line(self, line: str) -> float:
        """Gives the time at which the edit began."""
        raise NotImplementedError

    def wait(self) -> None:
        raise NotImplementedError


class Watch(Editor):
    def read_output(self, stream: IO[bytes]) -> None:
        for line in stream:
            if re.search(rb"prover calls?\.$", line):
                self.answers.put(self.version)

    def replace_line(self, line: str) -> float:
        self.lines[self.line] = line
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

    def replace_line(self, line: str) -> float:
        ends = [{"line": self.line + down, "character": 0} for down in (0, 1)]
        change = {"range": {"start": ends[0], "end": ends[1]}, "text": line + "\n"}
        params = {"textDocument": self.document(), "contentChanges": [change]}
        start = time.perf_counter()
        self.send("textDocument/didChange", params)
        return start

    def wait(self) -> None:
        while self.answers.get(timeout=PATIENCE_SECONDS) != self.version:
            pass


def latency_ms(editor: Editor, edits: int) -> float:
    def after_a_pause() -> float:
        time.sleep(SETTLE_SECONDS)
        return editor.edit()

    return 1000 * statistics.median(after_a_pause() for _ in range(edits))


def memory_mb(editor: Editor, edits: int) -> list[float]:
    def after(count: int) -> float:
        for _ in range(count):
            editor.edit()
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
    parser.add_argument("--steps", type=int, default=1000, help="of the shorter generated module")
    parser.add_argument("--edits", type=int, default=15, help="for each latency")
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
        pairs = [[shape(scratch, options.steps * times) for times in (1, 10)] for shape in shapes]
        shorter = {long: short for short, long in pairs}
        latencies: dict[tuple[Path, str], float] = {}
        rows = []
        for module in modules + [module for pair in pairs for module in pair]:
            cold = bench.new_process_ms(module)
            for mode in modes:
                with bench.editor(mode, module) as editor:
                    ms = latencies[module, mode] = latency_ms(editor, options.edits)
                base = latencies[shorter[module], mode] if module in shorter else 0
                real = latencies[modules[0], mode] if modules else 0
                ratios = [common.ratio(ms, other) for other in (real, base)]
                rows.append([module.stem, mode, cold, ms, ms / cold, *ratios])
        header = ["module", "mode", "new process ms", "latency ms", "share"]
        common.print_table([*header, "to the first real one", "to a tenth as long"], rows)

        if options.memory_edits <= WARM_EDITS:
            return
        rows = []
        for mode in modes:
            module = modules[0] if modules else pairs[0][0]
            with bench.editor(mode, module) as editor:
                early, late = memory_mb(editor, options.memory_edits)
            rows.append([module.stem, mode, early, late, late / early])
        sizes = [f"MB after {count}" for count in (WARM_EDITS, options.memory_edits)]
        common.print_table(["module", "mode", *sizes, "ratio"], rows)


if __name__ == "__main__":
    main()
