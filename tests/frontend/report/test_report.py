#!/usr/bin/env python3
"""The HTML report in headless Chromium. A script that is added to a copy works the page and reports back."""

import html
import json
import os
import re
import shutil
import subprocess
import unittest

from lab import LabTest
from suite import main

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--window-size=1280,900"]

HARNESS = """<script>
const problems = [];
addEventListener("error", (event) => problems.push(event.message));
addEventListener("load", () => {
  const text = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
  const click = (selector) => document.querySelector(selector).click();
  const span = () => report.timeline.to - report.timeline.from;
  const colours = (id) => {
    const canvas = byId(id);
    return new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size;
  };
  const seen = { problems };
  try { %s } catch (problem) { problems.push(String(problem)); }
  document.body.replaceChildren(element("output", "", JSON.stringify(seen)));
});
</script></body>"""


def status_commands(count):
    """A capture of that many status commands, each with too short a t0."""
    lines = ["$timescale 1 us $end $var wire 1 c command $end $var wire 1 o data_out $end",
             "$var wire 1 i data_in $end $enddefinitions $end"]
    once = [(0, "0c"), (3800, "1c")]
    for start, wire, values in ((400, "o", b"1S\0\0\x84"), (4000, "i", b"A"), (5000, "i", b"C\x10\xff\xe0\0\xf0")):
        bits = [(0x200 | value << 1) >> bit & 1 for value in values for bit in range(10)]
        once += [(start + 52 * i, f"{bit}{wire}") for i, bit in enumerate(bits) if not i or bit != bits[i - 1]]
    once.sort()
    lines += [f"#{index * 10000 + us + 100} {change}" for index in range(count) for us, change in once]
    return "\n".join(lines) + f"\n#{count * 10000 + 100}\n"


@unittest.skipUnless(CHROMIUM, "Chromium is not installed")
class Report(LabTest):
    def visit(self, report, script):
        page = self.folder / "visit.html"
        before, _, after = report.read_text().rpartition("</body>")
        page.write_text(before + HARNESS % script + after)
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        command = [CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={self.folder / 'profile'}", "--dump-dom", page.as_uri()]
        dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=240).stdout
        seen = json.loads(html.unescape(re.search(r"<output>(.*)</output>", dom)[1]))
        self.assertEqual(seen["problems"], [])
        return seen

    def test_report_shows_the_run_and_markup_stays_text(self):
        name, label = "<img src=x onerror=alert(1)>&amp;\"'<!--.atr", "</script><b>put</b>"
        disk, _, labels, *script = self.loader(COUNT=20, PAUSE=25000, T0=500)
        labels.write_text(labels.read_text().replace("put_byte", label))
        report = self.folder / "report.html"
        records = self.run_records(disk.rename(self.folder / name), "--labels", labels, *script, "--trace", report)
        self.assertNotRegex(report.read_text(), r"https?://")
        seen = self.visit(report, """
          seen.order = text("h2").slice(0, 4);
          [seen.title, seen.tiles, seen.findings] = [text("h1"), text(".tile strong"), text("#findings .finding")];
          seen.advice = text("#advice code");
          seen.markup = document.querySelectorAll("img, code b").length;
          seen.spans = [span()];
          for (const button of ["#zoom-command", "#zoom-bits", "#zoom-in"]) { click(button); seen.spans.push(span()); }
          seen.colours = [colours("timeline"), colours("disk")];
          const first = report.timeline.selected;
          seen.edges = unpackTimes(first.out, first.t_us).slice(0, 2);
          click("#findings button");
          seen.detail = text("#detail h2");
        """)
        self.assertEqual(seen["order"], ["Where the time went", "Findings", "Timeline", "Disk and head"])
        self.assertEqual((seen["title"], seen["markup"]), ([name], 0))
        self.assertEqual(seen["tiles"][0], "20 errors")
        self.assertEqual(seen["tiles"][2], f"{len(records)} commands")
        self.assertIn(label, seen["findings"][0])
        self.assertRegex(seen["advice"][0], r"^--interleave (\d+,){17}\d+$")
        self.assertEqual(seen["spans"], sorted(seen["spans"], reverse=True))
        self.assertLess(seen["spans"][-1], 25 * 52)
        self.assertGreater(min(seen["colours"]), 50)
        start = records[-20]["frames"][0]["t_us"]
        self.assertEqual(seen["edges"][0], start)
        self.assertAlmostEqual(seen["edges"][1], start + 52.5, delta=1)
        self.assertEqual(seen["detail"], ["D1: read 19: complete"])

    def test_ten_thousand_commands_make_a_small_page(self):
        capture, report = self.folder / "long.vcd", self.folder / "report.html"
        capture.write_text(status_commands(10000))
        self.siolab("decode", capture, "--trace", report)
        seen = self.visit(report, """
          seen.shown = text("#shown");
          byId("list").scrollTop = 1e9;
          byId("list").dispatchEvent(new Event("scroll"));
          click("#rows .row:last-child");
          [seen.selected, seen.span] = [report.timeline.selected.index, span()];
          seen.nodes = document.querySelectorAll("*").length;
          byId("filter").value = "format";
          byId("filter").dispatchEvent(new Event("input"));
          seen.filtered = text("#shown");
        """)
        self.assertEqual((seen["shown"], seen["filtered"]), (["10,000 commands"], ["0 commands"]))
        self.assertEqual(seen["selected"], 9999)
        self.assertLess(seen["span"], 10000)
        self.assertLess(seen["nodes"], 1000)


if __name__ == "__main__":
    main()
