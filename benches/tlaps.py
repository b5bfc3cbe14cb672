"""Running `tlapm` and TLAPS on the same module, each with a cache of its own."""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

import common

ALL_PROVED = re.compile(r"All \d+ obligations? proved")
# TLAPS exits with 3 when an obligation fails, as it does on an error.
TLAPS_VERDICT = re.compile(rf"{ALL_PROVED.pattern}|obligations? failed")


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tlaps", type=common.program, required=True, help="TLAPS's own binary")
    parser.add_argument("--threads", type=int, default=1, help="for each of the two")
    parser.add_argument("--cap", type=float, help="seconds after which a run of TLAPS is stopped")
    parser.add_argument("-I", dest="include", type=Path, action="append", default=[])
    parser.add_argument("--provers", help="for `tlapm check`")


@dataclass(frozen=True)
class Pair:
    options: argparse.Namespace
    module: Path
    scratch: Path

    def ours(self, command: str) -> common.Usage:
        extra = self._includes()
        if command == "check":
            extra += ["--jobs", str(self.options.threads)]
            extra += ["--provers", self.options.provers] if self.options.provers else []
        cache = self.scratch / "ours"
        full = common.tlapm_command(self.options.tlapm, command, self.module, cache, *extra)
        return common.measure(full).expect(0, 1)

    def theirs(self, *flags: str) -> common.Usage:
        """It runs beside the module, since TLAPS prefers its working directory to its library."""
        settings = ["--threads", str(self.options.threads), "--cache-dir", self.scratch / "theirs"]
        command = [self.options.tlaps, *settings, *self._includes(), *flags, self.module.name]
        usage = common.measure(command, self.module.parent, self.options.cap)
        return usage if usage.capped or TLAPS_VERDICT.search(usage.stderr) else usage.expect(0)

    def _includes(self) -> list[str | Path]:
        return [word for folder in self.options.include for word in ("-I", folder.absolute())]


def progress(toolbox_output: str) -> tuple[int, int]:
    """How many obligations TLAPS proved, and how many it has, from a run with `--toolbox`."""
    messages = [dict(re.findall(r"@!!(\w+):(.*)", text)) for text in toolbox_output.split("@!!END")]
    obligations = [message for message in messages if message.get("type") == "obligation"]
    proved = {it["id"] for it in obligations if it["status"] in ("proved", "trivial")}
    return len(proved), len({it["id"] for it in obligations})
