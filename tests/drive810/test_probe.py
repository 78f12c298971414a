"""The drives against outside references: the timing probe, and copy-protected disks."""

import os
import re
import subprocess
import sys
import unittest

import suite

PROBE = suite.SHARED / "probe"
BOOTS = suite.SHARED / "boots"
REVISION_K = str(suite.CORPUS / "roms/1050-revk.rom")
EXTRA_DISKS = os.environ.get("SIOLAB_EXTRA_DISKS")


def run(*words):
    return subprocess.run([sys.executable, *words], capture_output=True, text=True, timeout=300)


def probe(steps, model, *options):
    protection = ["--protect", "1"] if steps == "protected" else []
    files = [PROBE / f"{steps}.steps", PROBE / f"{steps}-{model}.tsv"]
    return run(PROBE / "sioprobe.py", "check", *files, suite.SIOLAB, "--drive", model, *protection, *options)


@suite.needs_shared
class References(unittest.TestCase):
    def expect_agreement(self, steps, model):
        for seed in "01":
            outcome = probe(steps, model, "--seed", seed)
            self.assertEqual(outcome.returncode, 0, outcome.stdout + outcome.stderr)

    def test_our_810_agrees_with_the_probe(self):
        for steps in ("sd", "protected"):
            self.expect_agreement(steps, "810")

    def test_our_1050_agrees_with_the_probe(self):
        for steps in ("sd", "ed", "protected"):
            self.expect_agreement(steps, "1050")

    def test_revision_k_differs_only_where_the_reference_is_wrong(self):
        """See "Where the reference is wrong" in docs/drives.md."""
        late_data_acks = {"put-5", "put-6", "write-7", "write-8", "bad-data-sum", "write-1039", "put-12"}
        sectors_passed = {"read-2": 9, "read-3": -8, "read-18": 9, "read-20": 9}
        for steps, agreeing in (("sd", 25), ("ed", 15), ("protected", 8)):
            *differences, summary = probe(steps, "1050", "--firmware", REVISION_K).stdout.splitlines()
            self.assertRegex(summary, f"^{agreeing} of ")
            for line in differences:
                step, column, got, wanted = re.fullmatch(r"(.*): (\w+) (\d+), reference (\d+)", line).groups()
                if step in late_data_acks:
                    expected = ("data_ack_us", -595)
                else:  # two bytes for each sector
                    expected = ("result_us", 13 * 64 if steps == "ed" else sectors_passed[step] * 128)
                self.assertEqual(column, expected[0], line)
                self.assertAlmostEqual(int(got) - int(wanted), expected[1], delta=100, msg=line)

    @unittest.skipUnless(EXTRA_DISKS, "SIOLAB_EXTRA_DISKS names no folder with the protected disks")
    def test_protected_disks_boot(self):
        outcome = run(BOOTS / "bootcheck.py", BOOTS / "protected.tsv", suite.SIOLAB, EXTRA_DISKS)
        self.assertIn(" 0 failed, 0 skipped", outcome.stdout, outcome.stderr)


if __name__ == "__main__":
    suite.main()
