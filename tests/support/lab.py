"""Builds the timing lab's 6502 test programs, runs them and reads the traces."""

import json
import subprocess
from pathlib import Path

from suite import SIOLAB, FolderTest

PROGRAMS = Path("tests/sio/programs")
UNTIL_DONE = ["-e", "wait-mem $600 $A5", "-e", "wait 1200ms"]


def findings(records: list[dict], *levels: str) -> list[dict]:
    return [each for record in records for each in record["findings"] if each["level"] in levels]


class LabTest(FolderTest):
    def assemble(self, name: str, target: list[str], output: Path, symbols: dict[str, int]) -> Path:
        defines = [f"-D{symbol}={value}" for symbol, value in symbols.items()]
        subprocess.run(["ca65", "-g", *defines, "-o", self.folder / "x.o", PROGRAMS / name], check=True)
        labels = output.with_suffix(".lbl")
        subprocess.run(["ld65", *target, "-Ln", labels, "-o", output, self.folder / "x.o"], check=True)
        return output

    def loader(self, **symbols: int) -> list:
        """The arguments that boot the test loader and wait for its end."""
        disk = self.assemble("loader.s", ["-C", "examples/boot-disk.cfg"], self.folder / "loader.atr", symbols)
        return [disk, "--labels", disk.with_suffix(".lbl"), *UNTIL_DONE]

    def siolab(self, *arguments: object, status: int | None = 0) -> subprocess.CompletedProcess:
        done = subprocess.run([SIOLAB, *map(str, arguments)], capture_output=True, text=True, timeout=120)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stderr)
        return done

    def records(self, *arguments: object, status: int | None = 0) -> list[dict]:
        trace = self.folder / "trace.jsonl"
        self.done = self.siolab(*arguments, "--trace", trace, status=status)
        return [json.loads(line) for line in trace.read_text().splitlines()]

    def run_records(self, *arguments: object, status: int | None = 0) -> list[dict]:
        return self.records("--headless", *arguments, status=status)
