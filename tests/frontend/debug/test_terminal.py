"""The debugger's prompt at a terminal, and what else needs a running siolab: signals and --watch."""

import os
import pty
import select
import shutil
import signal
import subprocess
import termios
import time
import unittest
from pathlib import Path

import suite

SERVANT = suite.BUILD / "tests/frontend/programs/servant"
RUN = [suite.SIOLAB, "--headless", "--labels", f"{SERVANT}.lbl"]
PATIENCE_S = 60


class Watched(unittest.TestCase):
    def start(self, *arguments, terminal=False):
        self.seen = b""
        self.ours, theirs = pty.openpty()
        stdin = theirs if terminal else subprocess.DEVNULL
        environment = {**os.environ, "TERM": "vt100"}
        self.process = subprocess.Popen([*RUN, *arguments], stdin=stdin, stdout=theirs, stderr=theirs, env=environment)
        self.terminal = theirs
        self.addCleanup(os.close, theirs)
        self.addCleanup(os.close, self.ours)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)

    def expect(self, text):
        deadline = time.monotonic() + PATIENCE_S
        while text.encode() not in self.seen:
            ready = select.select([self.ours], [], [], max(0, deadline - time.monotonic()))[0]
            self.assertTrue(ready, f"{text!r} did not come after {self.seen!r}")
            self.seen += os.read(self.ours, 4096)
        self.seen = self.seen.partition(text.encode())[2]

    def enter(self, keys):
        self.expect("siolab> ")
        while termios.tcgetattr(self.terminal)[3] & termios.ICANON:
            time.sleep(0.01)
        os.write(self.ours, keys.encode())


class Prompt(Watched):
    def setUp(self):
        self.start("--debug", "--timeout", "none", f"{SERVANT}.atr", terminal=True)

    def test_lines_can_be_edited_recalled_and_completed(self):
        self.enter("cho onx\x7fe\x01e\n")
        self.expect("\none\r\n")
        self.enter("\x1b[A more\n")
        self.expect("\none more\r\n")
        self.enter("disa\tentry 1\n")
        self.expect("0706  entry")
        self.enter("quit 3\n")
        self.assertEqual(self.process.wait(PATIENCE_S), 3)

    def test_an_empty_line_steps_again(self):
        self.enter("wait-pc entry\n")
        self.enter("step\n")
        self.expect("JSR outer")
        self.enter("\n")
        self.expect("INX")

    def test_an_interrupt_stops_at_the_prompt_and_the_terminal_is_restored(self):
        self.enter("wait-text never\n")
        self.expect("never")
        self.process.send_signal(signal.SIGINT)
        self.enter("quit\n")
        self.assertEqual(self.process.wait(PATIENCE_S), 0)
        self.assertTrue(termios.tcgetattr(self.terminal)[3] & termios.ICANON)


class Running(Watched, suite.FolderTest):
    def test_a_signal_completes_the_trace_and_is_passed_on(self):
        trace = self.folder / "trace.txt"
        script = "wait-pc idle\necho booted\nwait-text never"
        self.start("--timeout", "none", "--trace", trace, "-e", script, f"{SERVANT}.atr")
        self.expect("booted")
        self.process.terminate()
        self.assertEqual(self.process.wait(PATIENCE_S), -signal.SIGTERM)
        self.assertIn("Load profile", trace.read_text())

    def test_watch_runs_again_when_the_disk_is_rebuilt(self):
        disk = Path(shutil.copy(f"{SERVANT}.atr", self.folder))
        self.start("--watch", disk)
        self.expect("Row two")
        self.expect("watching")
        disk.write_bytes(disk.read_bytes().replace(b"Row two", b"Rebuilt"))
        self.expect("Rebuilt")


if __name__ == "__main__":
    suite.main()
