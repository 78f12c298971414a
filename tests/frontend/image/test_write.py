"""--write, from outside: when the file changes, and what a kill, a full disk or a second run can do to it."""

import gzip
import os
import random
import resource
import shutil
import signal
import subprocess
import time

import suite
from job_disk import AGAIN, JobTest, after, job, sector_of

FOREVER = ("--headless", "--timeout", "1000000", "-e", "wait 999999s")


class Write(JobTest):
    def start(self, *arguments):
        run = subprocess.Popen([suite.SIOLAB, *map(str, arguments), *FOREVER], cwd=self.folder,
                               stderr=subprocess.PIPE, text=True)
        self.addCleanup(self.stop, run)
        return run

    @staticmethod
    def stop(run):
        run.kill()
        run.wait()
        run.stderr.close()

    def await_change(self, path, old, run):
        deadline = time.monotonic() + 60
        while path.read_bytes() == old:
            self.assertIsNone(run.poll())
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.001)

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_without_the_option_the_file_stays_and_the_run_says_so(self):
        disk = self.job_disk(job("P", 40, fill=7))
        before = disk.read_bytes()
        run = self.siolab("--headless", disk, "-e", after(1))
        self.assertEqual((run.returncode, disk.read_bytes()), (0, before))
        self.assertIn("--write", run.stderr)

    def test_changes_reach_the_file_at_exit(self):
        for drive in ("810", "1050", "usdoubler", "virtual"):
            with self.subTest(drive):
                self.run_jobs([job("P", 40, fill=7)], "--write", "--drive", drive)
                self.assertEqual(sector_of((self.folder / "jobs.atr").read_bytes(), 40), b"\7" * 128)

    def test_changes_reach_the_file_when_the_drive_goes_idle(self):
        for drive in ("810", "1050", "virtual"):
            with self.subTest(drive):
                disk = self.job_disk(job("P", 40, fill=7))
                before = disk.read_bytes()
                run = self.start("--write", "--drive", drive, disk)
                self.await_change(disk, before, run)
                self.stop(run)
                self.assertEqual(sector_of(disk.read_bytes(), 40), b"\7" * 128)

    def test_changes_reach_the_file_on_a_signal(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.subTest(number):
                disk, sign = self.job_disk(job("P", 40, fill=7), AGAIN), self.folder / "sign"
                sign.write_bytes(b"")
                run = self.start("--write", disk, "-e", "wait-mem $601 2", "-e", "dump 0 1 sign")
                self.await_change(sign, b"", run)
                run.send_signal(number)
                run.wait(60)
                written = sector_of(disk.read_bytes(), 40)
                self.assertEqual(written, written[:1] * 128)
                self.assertNotEqual(written[0], 0x55)

    def test_format_to_another_density_resizes_the_file(self):
        for drive, sectors, jobs, size in (
            ("1050", 720, [job('"', unit=2)], 133136),
            ("1050", 1040, [job("!", unit=2)], 92176),
            ("virtual", 720, [job('"', unit=2)], 133136),
        ):
            with self.subTest(drive=drive, size=size):
                disk = self.data_disk("data.atr", 9, sectors)
                self.run_jobs(jobs, disk, "--write", "--drive", f"2={drive}")
                self.assertEqual(disk.read_bytes()[16:], bytes(size - 16))

    def test_compression_links_and_permissions_survive(self):
        real, link = self.folder / "real", self.folder / "link.atr"
        real.write_bytes(gzip.compress(self.data_disk("plain.atr", 9).read_bytes()))
        real.chmod(0o640)
        link.symlink_to("real")
        os.link(real, self.folder / "twin")
        self.run_jobs([job("P", 40, unit=2, fill=7)], link, "--write")
        self.assertTrue(link.is_symlink() and real.samefile(self.folder / "twin"))
        self.assertEqual(real.stat().st_mode & 0o777, 0o640)
        self.assertEqual(sector_of(gzip.decompress(real.read_bytes()), 40), b"\7" * 128)

    def test_second_writer_is_refused_even_after_the_file_was_replaced(self):
        disk = self.job_disk(job("P", 40, fill=7))
        before = disk.read_bytes()
        self.await_change(disk, before, self.start("--write", disk))
        for arguments in (("--headless", "--write", disk), ("disk", "rm", disk, "X")):
            second = self.siolab(*arguments)
            self.assertEqual(second.returncode, 2)
            self.assertIn("jobs.atr: in use", second.stderr)
        self.assertEqual(self.siolab("--headless", disk, "-e", after(1)).returncode, 0)

    def test_host_without_room_keeps_the_old_file_and_a_rescue_copy(self):
        disk = self.job_disk(job("P", 40, fill=7))
        before = disk.read_bytes()
        run = self.siolab("--headless", "--write", disk, "-e", after(1), "-e", "wait 20s",
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
        self.assertEqual((run.returncode, disk.read_bytes()), (2, before))
        self.assertIn("jobs.rescue-1.atr.gz", run.stderr)
        self.assertEqual(self.names(), ["jobs.atr", "jobs.rescue-1.atr.gz"])
        rescued = gzip.decompress((self.folder / "jobs.rescue-1.atr.gz").read_bytes())
        self.assertEqual(sector_of(rescued, 40), b"\7" * 128)

    def test_full_file_system_loses_nothing(self):
        """In a mount namespace of its own, where the host allows one."""
        before = self.job_disk(job("P", 40, fill=7)).read_bytes()
        (self.folder / "small").mkdir()
        script = """mount -t tmpfs -o size=128k none small && cat jobs.atr > small/a.atr || exit
            "$0" --headless --write small/a.atr -e "$1"; echo $?; ls -A small; cat small/a.atr > after.atr"""
        command = ["unshare", "-rm", "sh", "-c", script, suite.SIOLAB, after(1)]
        if shutil.which("unshare"):
            run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=120)
        if not (self.folder / "after.atr").exists():
            self.skipTest("cannot mount a small file system")
        self.assertEqual(run.stdout, "2\na.atr\n")
        self.assertRegex(run.stderr, "a.atr: cannot write: No space.*a.rescue-1.atr")
        self.assertEqual((self.folder / "after.atr").read_bytes(), before)
        self.assertEqual(sector_of((self.folder / "a.rescue-1.atr").read_bytes(), 40), b"\7" * 128)

    def test_200_kills_leave_a_whole_image(self):
        """Each round gives the first and the last sector one new value, and rests for long enough to be saved."""
        disk = self.job_disk(job("P", 4), job("P", 720), job("R", 4, frames=250), AGAIN)
        original = disk.read_bytes()
        generator = random.Random(1)
        versions = set()
        for _ in range(200):
            disk.write_bytes(original)
            run = self.start("--write", "--drive", "virtual", disk)
            self.await_change(disk, original, run)
            time.sleep(generator.uniform(0, 0.02))
            self.stop(run)
            image = disk.read_bytes()
            value = sector_of(image, 4)[:1] * 128
            self.assertEqual(image, original[:400] + value + original[528:-128] + value)
            versions.add(value)
        self.assertGreater(len(versions), 1)
        self.siolab("--headless", "--write", disk, "-e", "quit")
        self.assertEqual(self.names(), ["jobs.atr"])


if __name__ == "__main__":
    suite.main()
