"""Boot disks that carry out a list of SIO commands (tests/programs/disk_jobs.s), and a way to run them."""

import struct
import subprocess
from pathlib import Path
from typing import NamedTuple

from suite import BUILD, SIOLAB, FolderTest

SUCCESS, TIMEOUT, NAK, DEVICE_ERROR = 1, 138, 139, 144
AGAIN = b"\xff"


def job(command: str, sector: int = 0, unit: int = 1, size: int = 128, fill: int = 0, frames: int = 0) -> bytes:
    direction = 0x80 if command in "PWO" else 0x40
    return struct.pack("<BBBBHBB", unit, ord(command), direction, size & 0xFF, sector, fill, frames)


def status(unit: int = 1, frames: int = 0) -> bytes:
    return job("S", unit=unit, size=4, frames=frames)


def atr(sectors: bytes, sector_size: int = 128) -> bytes:
    return struct.pack("<HHHB9x", 0x0296, len(sectors) >> 4 & 0xFFFF, sector_size, len(sectors) >> 20) + sectors


def sector_of(image: bytes, number: int) -> bytes:
    return image[16 + 128 * (number - 1) :][:128]


def after(jobs_done: int) -> str:
    return f"wait-mem $600 {jobs_done}"


class Result(NamedTuple):
    code: int
    data: bytes


class JobTest(FolderTest):
    def data_disk(self, name: str, fill: int, sectors: int = 720) -> Path:
        path = self.folder / name
        path.write_bytes(atr(bytes([fill]) * 128 * sectors))
        return path

    def job_disk(self, *jobs: bytes) -> Path:
        """Single density, with $55 in all but the boot sectors."""
        boot = (BUILD / "tests/programs/disk_jobs.bin").read_bytes() + b"".join(jobs)
        self.assertLess(len(boot), 384)
        path = self.folder / "jobs.atr"
        path.write_bytes(atr(boot.ljust(384, b"\0").ljust(720 * 128, b"\x55")))
        return path

    def siolab(self, *arguments: object, **options: object) -> subprocess.CompletedProcess:
        command = [SIOLAB, *map(str, arguments)]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=120, **options)

    def run_jobs(self, jobs: list[bytes], *arguments: object, script: tuple[str, ...] = ()) -> list[Result]:
        commands = [*script, after(len(jobs)), "dump $3000 256 results"]
        run = self.siolab("--headless", self.job_disk(*jobs), *arguments, *(w for c in commands for w in ("-e", c)))
        self.assertEqual(run.returncode, 0, run.stderr)
        results = (self.folder / "results").read_bytes()
        return [Result(results[8 * n], results[8 * n + 4 : 8 * n + 8]) for n in range(len(jobs))]
