#!/usr/bin/env python3
"""The traces, the profile and `siolab decode`, with sigrok-cli as an outside reader and writer of VCD."""

import re
import shutil
import subprocess
import unittest
from pathlib import Path

from lab import LabTest, findings
from suite import BUILD, main

needs_sigrok = unittest.skipUnless(shutil.which("sigrok-cli"), "sigrok-cli is not installed")


def outline(records):
    """What a capture must have in common with the run."""
    return [
        (record["device"], record["command"], record["aux"], record["result"], [frame["bytes"] for frame in record["frames"]],
         [(each["rule"], each["level"]) for each in record["findings"] if each["rule"] != "missed-turn"])
        for record in records
    ]


def seconds(text, name):
    return float(re.search(rf"{name} +([\d.]+) s", text)[1])


class Profile(LabTest):
    def test_parts_add_up_to_the_elapsed_time(self):
        for drive in ("810", "1050", "virtual"):
            records = self.run_records("--drive", drive, *self.loader(SECTOR=350, COUNT=20), "-e", "time", "--trace", "-")
            text, elapsed = self.done.stdout, 0
            for record in records:
                elapsed += sum(record["profile_us"].values())
                self.assertEqual(elapsed, record["end_us"])
            names = ("transfer", "seeking", "waiting for the sector", "spin-up", "drive", "computer", "after the last command")
            clock = float(re.search(r"^[\d.]+$", text, re.M)[0])
            self.assertAlmostEqual(sum(seconds(text, name) for name in names), clock, delta=2e-6)

    def test_each_part_is_what_the_drive_takes(self):
        records = self.run_records("--drive", "1050", *self.loader(SECTOR=361, COUNT=2))
        far, near = records[-2]["profile_us"], records[-1]["profile_us"]
        self.assertAlmostEqual(sum(record["profile_us"]["spin_up"] for record in records), 500000, delta=25000)
        self.assertAlmostEqual(far["seek"], 22 * 20200, delta=15000)
        self.assertAlmostEqual(near["transfer"], 129 * 549 + 2 * 510 + 5 * 525, delta=200)
        self.assertAlmostEqual(near["drive"], 148 * 64 + 1500, delta=1000)
        self.assertEqual((near["seek"], near["spin_up"], records[-1]["track"]), (0, 0, 20))

    def test_suggested_interleave_is_faster_and_as_predicted(self):
        for setup, pause in ((["--drive", "810"], 25000), (["--drive", "1050", "--rpm", "291"], 45000)):
            arguments = ["--headless", *setup, *self.loader(COUNT=90, PAUSE=pause), "--trace", "-"]
            before = self.siolab(*arguments).stdout
            after = self.siolab(*arguments, "--interleave", re.search(r"--interleave (\S+)", before)[1]).stdout
            self.assertLess(seconds(after, "  load time"), 0.7 * seconds(before, "  load time"))
            self.assertAlmostEqual(seconds(after, "  load time") / seconds(before, "predicted load time"), 1, delta=0.01)
            self.assertNotIn("--interleave", after)


class Traces(LabTest):
    def test_tracing_and_pausing_change_nothing(self):
        dump = self.folder / "memory"
        arguments = [*self.loader(COUNT=5), "-e", "time", "-e", f"dump 0 $C000 {dump}"]
        plain = self.siolab("--headless", *arguments).stdout, dump.read_bytes()
        traces = [word for kind in ("txt", "vcd", "html") for word in ("--trace", self.folder / f"t.{kind}")]
        records = self.run_records(*arguments, *traces)
        self.assertEqual((self.done.stdout, dump.read_bytes()), plain)
        self.assertEqual(self.run_records(*["-e", "wait 7ms"] * 200, *arguments), records)

    def test_text_folds_repeated_findings(self):
        text = self.siolab("--headless", *self.loader(COUNT=9, T0=600), "--trace", "-").stdout
        self.assertEqual(text.count("error t0:"), 2)
        self.assertEqual(text.count("[t0 "), 8)
        self.assertIn("9 times", text)

    def test_trace_that_cannot_be_written_exits_2(self):
        paths = [self.folder / "trace.doc", self.folder / "absent/trace.txt"]
        if Path("/dev/full").exists():
            paths.append(self.folder / "full.jsonl")
            paths[-1].symlink_to("/dev/full")
        for path in paths:
            self.assertIn(str(path), self.siolab("--headless", *self.loader(), "--trace", path, status=2).stderr)

    def test_example_goes_from_failure_to_success_as_the_guide_says(self):
        def run(name, drive, status):
            disk = BUILD / f"examples/{name}.atr"
            return self.run_records("--drive", drive, disk, "--strict", "-e", "wait-quiet", "-e", "screen", status=status)

        run("loader", "810", 1)
        self.assertIn("LOADED", self.done.stdout)
        self.assertLessEqual({"t0", "late-receiver"}, {each["rule"] for each in findings(run("loader", "1050", 1), "error")})
        self.assertIn("LOAD ERROR", self.done.stdout)
        for drive in ("810", "1050"):
            run("loader-fixed", drive, 0)
            self.assertIn("LOADED", self.done.stdout)


class Captures(LabTest):
    def setUp(self):
        super().setUp()
        self.vcd = self.folder / "bus.vcd"
        self.expected = self.run_records(*self.loader(COMMAND=ord("P"), COUNT=2, T0=500, T3=2500), "--trace", self.vcd)

    def changes(self):
        """(us, wire, level) for the three wires, which have the first three codes."""
        header, body = self.vcd.read_text().split("$enddefinitions $end")
        codes = re.findall(r"\$var wire 1 (\S+)", header)[:3]
        for word in body.split():
            if word[0] == "#":
                now = int(word[1:])
            elif word[1:] in codes:
                yield now, codes.index(word[1:]), int(word[0])

    def rewrite(self, changes, timescale="1 us", ticks=1, names=("command", "data_out", "data_in")):
        lines = [f"$timescale {timescale} $end", *(f"$var wire 1 w{i} {name} $end" for i, name in enumerate(names))]
        lines += ["$enddefinitions $end", *(f"#{round(us * ticks)} {level}w{wire}" for us, wire, level in changes)]
        path = self.folder / "other.vcd"
        path.write_text("\n".join(lines) + "\n")
        return path

    def expect_same(self, *arguments):
        self.assertEqual(outline(self.records("decode", *arguments)), outline(self.expected))

    def test_own_vcd_gives_the_same_records_and_findings(self):
        self.expect_same(self.vcd)
        self.assertIn("t3", self.siolab("decode", self.vcd, "--strict", status=1).stderr)
        for name in ("1 us", " d1_motor ", " d1_track[5] ", " d1_fdc_write "):
            self.assertIn(name, self.vcd.read_text()[:2000])

    @needs_sigrok
    def test_sigrok_reads_the_same_bytes(self):
        for wire, kinds in (("data_out", {"command", "data_out"}), ("data_in", {"ack", "data_ack", "result", "data_in"})):
            command = ["sigrok-cli", "-I", "vcd", "-i", self.vcd, "-P", f"uart:rx={wire}:baudrate=19200", "-B", "uart=rx"]
            sent = "".join(frame["bytes"] for record in self.expected for frame in record["frames"] if frame["kind"] in kinds)
            self.assertEqual(subprocess.run(command, capture_output=True, check=True).stdout.hex(), sent)

    @needs_sigrok
    def test_vcd_that_sigrok_wrote_is_read(self):
        session, written = self.folder / "bus.sr", self.folder / "sigrok.vcd"
        subprocess.run(["sigrok-cli", "-I", "vcd:downsample=2", "-i", self.vcd, "-o", session], check=True)
        subprocess.run(["sigrok-cli", "-i", session, "-O", "vcd", "-o", written], check=True)
        self.expect_same(written)

    def test_other_timescales_and_names(self):
        self.expect_same(self.rewrite(self.changes(), "100ps", 10000, ("SIO CMD", "DataOut", "DATA-IN")))
        path = self.rewrite(self.changes(), "10 us", 0.1, ("D0", "D1", "Channel 2"))
        self.assertIn("D0, D1, Channel 2", self.siolab("decode", path, status=2).stderr)
        self.expect_same(path, "--command", "D0", "--data-out=d1", "--data-in", "Channel 2")

    def test_inverted_wires(self):
        path = self.rewrite((us, wire, level ^ (wire != 1)) for us, wire, level in self.changes())
        self.assertIn("--invert command", self.siolab("decode", path).stderr)
        self.expect_same(path, "--invert", "command,data_in")

    def test_glitches_are_dropped(self):
        for width in (1, 6):
            changes, noisy = list(self.changes()), []
            for index, (us, wire, level) in enumerate(changes[:-1]):
                noisy.append((us, wire, level))
                gap = changes[index + 1][0] - us
                if gap > 90 and index % 7 == 0:
                    noisy += [(us + 45, wire, 1 - level), (us + 45 + width, wire, level)]
            self.expect_same(self.rewrite(noisy + changes[-1:]))

    def test_bad_capture_exits_2_and_leaves_the_trace_alone(self):
        path, trace = self.folder / "bad.vcd", self.folder / "old.txt"
        trace.write_text("kept")
        for content in (b"", b"<html>Not found</html>", b"PK\3\4" + bytes(range(256)) * 9, self.vcd.read_bytes()[:200]):
            path.write_bytes(content)
            self.assertIn("bad.vcd", self.siolab("decode", path, "--trace", trace, status=2).stderr)
        self.assertEqual(trace.read_text(), "kept")
        self.assertIn("overwrite", self.siolab("decode", self.vcd, "--trace", self.vcd, status=2).stderr)


if __name__ == "__main__":
    main()
