"""Files that are not what they should be end the run with status 2, their name and the cause, in little memory."""

import gzip
import resource
import struct

import suite
from job_disk import JobTest, atr

MIB = 1 << 20


def cap_memory():
    if "sanitize" not in suite.BUILD.name:  # ASan reserves terabytes of addresses
        resource.setrlimit(resource.RLIMIT_AS, (256 * MIB, 256 * MIB))


class BadFiles(JobTest):
    def expect_refusal(self, name, content, cause, option=None):
        if content is not None:
            (self.folder / name).write_bytes(content)
        as_disk = [("--headless", name), ("disk", "ls", name), ("disk", "convert", name, "out.atr")]
        for arguments in [("--headless", option, name)] if option else as_disk:
            run = self.siolab(*arguments, preexec_fn=cap_memory)
            self.assertEqual((run.returncode, run.stdout), (2, ""), run.stderr)
            self.assertRegex(run.stderr, f"{name}.*{cause}")

    def test_empty_file(self):
        self.expect_refusal("empty.atr", b"", "is empty")

    def test_web_page(self):
        page = b"<!DOCTYPE html>\n<html><body>Not found</body></html>"
        self.expect_refusal("page.atr", page.ljust(92160), "web page")

    def test_damaged_atx(self):
        header = struct.pack("<4sHH20xII12x", b"AT8X", 1, 1, 48, 80)
        self.expect_refusal("bad.atx", header + struct.pack("<I28x", 0xFFFFFFF0), "damaged ATX")

    def test_impossible_sector_size(self):
        self.expect_refusal("odd.atr", atr(bytes(92160), 77), "sector size of 77")

    def test_gzip_that_expands_to_a_gigabyte(self):
        self.expect_refusal("bomb.atr.gz", gzip.compress(bytes(MIB)) * 1024, "expands to more than 40 MiB")

    def test_file_of_a_gigabyte(self):
        with open(self.folder / "huge.atr", "wb") as sparse:
            sparse.truncate(1024 * MIB)
        self.expect_refusal("huge.atr", None, "too large")

    def test_rom_of_the_wrong_size(self):
        for option in ("--os", "--basic", "--cart", "--firmware"):
            with self.subTest(option):
                self.expect_refusal("wrong.rom", bytes(5000), "5,?000", option)

    def test_only_an_archive_needs_libzip(self):
        for name in ("libzip.so.4", "libzip.so.5"):
            (self.folder / name).write_text("no library")
        (self.folder / "plain.atr").write_bytes(atr(bytes(92160), 128))
        (self.folder / "packed.zip").write_bytes(b"PK\5\6" + bytes(18))
        environment = {"LD_LIBRARY_PATH": str(self.folder)}
        self.assertEqual(self.siolab("disk", "convert", "plain.atr", "out.atr", env=environment).returncode, 0)
        run = self.siolab("--headless", "packed.zip", env=environment)
        self.assertEqual(run.returncode, 2)
        self.assertRegex(run.stderr, "packed.zip.*needs libzip")

    def test_missing_file(self):
        self.expect_refusal("absent.atr", None, "No such file")

    def test_disk_that_the_chosen_drive_cannot_read_is_matched_with_one_that_can(self):
        run = self.siolab("--headless", "--drive", "810", self.data_disk("enhanced.atr", 0, 1040), "-e", "quit")
        self.assertRegex(run.stderr, "enhanced.atr.*1050")


if __name__ == "__main__":
    suite.main()
