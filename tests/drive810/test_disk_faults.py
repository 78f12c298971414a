"""Faults of the disk, the door and the power, and changes of disk, as a program sees them through the OS.

The status bytes are those of the real drives (Altirra Hardware Reference Manual, tables 54 and 55).
"""

import suite
from job_disk import DEVICE_ERROR, SUCCESS, TIMEOUT, JobTest, after, job, status

DRIVES = ("810", "1050", "usdoubler", "virtual")
GOOD = b"\x55" * 4

# What the second status byte may be on an 810, and on the others.
CONTROLLER_STATUS = {
    "crc": (b"\xf7", b"\xf7"),
    "weak": (b"\xf7", b"\xf7"),
    "missing": (b"\xef", b"\xef"),
    "deleted": (b"\x9f", b"\xdf"),
    "long": (b"\xfc\xfe", b"\xf9"),
}


class Faults(JobTest):
    def expect_hardware_status(self, drive, *options):
        for kind, allowed in CONTROLLER_STATUS.items():
            with self.subTest(drive=drive, kind=kind):
                jobs = [job("R", 40), status(), job("R", 41), status()]
                bad, why, good, calm = self.run_jobs(jobs, "--drive", drive, "--fault", f"{kind}:40", *options)
                self.assertEqual(bad.code, DEVICE_ERROR)
                self.assertEqual(why.data[0], 0x10 if drive == "usdoubler" else 0x14)
                self.assertIn(why.data[1], allowed[drive != "810"])
                self.assertEqual((good, calm.data), ((SUCCESS, GOOD), b"\x10\xff\xe0\0"))
                if kind != "missing":
                    self.assertEqual(bad.data, GOOD)

    def test_each_disk_fault_gives_the_status_of_the_real_drive(self):
        for drive in DRIVES:
            self.expect_hardware_status(drive)

    @suite.needs_shared
    def test_original_firmware_and_os_see_the_same(self):
        roms = suite.CORPUS / "roms"
        self.expect_hardware_status("1050", "--firmware", roms / "1050-revk.rom", "--os", roms / "os-xl-rev2.rom")

    def test_firmware_and_os_retries_use_up_a_counted_fault(self):
        for drive, tries in (("810", 4), ("1050", 2), ("virtual", 1)):
            for count, code in ((2 * tries - 1, SUCCESS), (2 * tries, DEVICE_ERROR)):
                with self.subTest(drive=drive, count=count):
                    first, second = self.run_jobs([job("R", 40)] * 2, "--drive", drive, "--fault", f"crc:40x{count}")
                    self.assertEqual((first.code, second.code), (code, SUCCESS))

    def test_write_fails_on_a_missing_sector_and_verify_on_a_bad_one(self):
        for drive in DRIVES:
            with self.subTest(drive):
                jobs = [job("P", 40), job("P", 41), job("W", 41)]
                results = self.run_jobs(jobs, "--drive", drive, "--fault", "missing:40", "--fault", "crc:41")
                self.assertEqual([result.code for result in results], [DEVICE_ERROR, SUCCESS, DEVICE_ERROR])

    def test_format_fails_on_a_bad_sector(self):
        for drive in DRIVES:
            with self.subTest(drive):
                disk = self.data_disk("data.atr", 9)
                (result,) = self.run_jobs([job("!", unit=2)], disk, "--drive", drive, "--fault", "2=crc:700")
                self.assertEqual(result.code, DEVICE_ERROR)
                if drive == "810":
                    self.assertEqual(result.data, (700).to_bytes(2, "little") + b"\xff\xff")

    def test_faults_are_not_saved(self):
        script = ("fault crc:40", "fault missing:41", after(1), "save 1 copy.atx")
        self.run_jobs([job("R", 40)], script=script)
        run = self.siolab("disk", "convert", "copy.atx", "copy.atr")
        self.assertNotRegex(run.stderr, "CRC|missing")
        self.assertEqual((self.folder / "copy.atr").read_bytes(), (self.folder / "jobs.atr").read_bytes())

    def interrupt(self, drive, trouble, remedy, *options):
        """Reads and asks for the status during the trouble, and reads again after the remedy."""
        jobs = [status(), job("R", 40, frames=30), status(), job("R", 40, frames=250)]
        script = (after(1), trouble, after(3), remedy)
        return self.run_jobs(jobs, "--drive", drive, *options, script=script)[1:]

    def test_open_door_and_empty_drive(self):
        for trouble, remedy in (("fault door-open", "fault door-closed"), ("eject 1", "insert 1 jobs.atr")):
            for drive in ("810", "1050", "virtual"):
                with self.subTest(drive=drive, trouble=trouble):
                    failed, why, mended = self.interrupt(drive, trouble, remedy)
                    self.assertEqual((failed.code, mended), (DEVICE_ERROR, (SUCCESS, GOOD)))
                    if drive == "810":
                        self.assertEqual(why.data[:2], b"\x14\xef")  # it has no sensor, and finds no sector
                    else:
                        self.assertEqual(why.data[1] & 0x80, 0)  # not ready

    def test_drive_without_power_is_silent_until_it_returns(self):
        for drive in DRIVES:
            with self.subTest(drive):
                failed, why, mended = self.interrupt(drive, "fault power-off", "fault power-on")
                self.assertEqual((failed.code, why.code, mended), (TIMEOUT, TIMEOUT, (SUCCESS, GOOD)))


class DiskChanges(JobTest):
    def test_drive_reads_the_new_disk_and_finds_its_density(self):
        self.data_disk("enhanced.atr", 2, 1040)
        self.data_disk("single.atr", 3)
        for drive in DRIVES[1:]:
            with self.subTest(drive):
                jobs = [status(), job("R", 1040, frames=120), status(), job("R", 720, frames=120), status()]
                script = (after(1), "insert 1 enhanced.atr", after(3), "insert 1 single.atr")
                _, first, enhanced, second, single = self.run_jobs(jobs, "--drive", drive, script=script)
                self.assertEqual((first, enhanced.data[0] & 0x80), ((SUCCESS, b"\2" * 4), 0x80))
                self.assertEqual((second, single.data[0] & 0x80), ((SUCCESS, b"\3" * 4), 0))

    def test_each_disk_keeps_what_was_written_to_it(self):
        for drive in DRIVES:
            with self.subTest(drive):
                other = self.data_disk("other.atr", 3)
                jobs = [job("P", 40, fill=7), job("P", 40, fill=8, frames=120), job("R", 40, frames=120)]
                script = (after(1), "insert 1 other.atr", after(2), "insert 1 jobs.atr")
                results = self.run_jobs(jobs, "--drive", drive, "--write", script=script)
                self.assertEqual(results[2], (SUCCESS, b"\7" * 4))
                self.assertEqual(other.read_bytes().count(8), 128)

    def test_change_in_the_middle_of_a_write_harms_no_other_sector(self):
        for milliseconds in range(80, 400, 10):
            with self.subTest(milliseconds):
                other = self.data_disk("other.atr", 3)
                script = (after(1), f"wait {milliseconds}ms", "insert 1 other.atr", after(2), "save 1 other.atx")
                self.run_jobs([job("R", 41), job("P", 40, fill=7)], script=script)
                self.siolab("disk", "convert", "other.atx", "flat.atr")
                before, now = other.read_bytes(), (self.folder / "flat.atr").read_bytes()
                start = 16 + 39 * 128
                self.assertEqual(now[:start] + now[start + 128 :], before[:start] + before[start + 128 :])


if __name__ == "__main__":
    suite.main()
