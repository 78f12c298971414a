"""The menu of Atari's DOS 2.0S, on board-level 810s."""

import suite
from real_dos import ORIGINAL_XL, RealDosTest, typed

MENU = 'wait-text "SELECT ITEM"'
DATA = bytes(range(256)) * 5
# LDA #$A5, STA $0680, RTS at $0600, and that as the run address.
PROGRAM = bytes.fromhex("ffff 0006 0506 a9a5 8d8006 60 e002 e102 0006")


@suite.needs_shared
class OnOurOs(RealDosTest):
    boot_seconds = (12, 17)
    os_800 = ()

    def menu(self, commands, *arguments):
        return self.output([MENU, *commands], "--drive", "810", "dos.atr", *arguments)

    def test_boots_to_the_menu_in_time(self):
        seconds = float(self.menu(["time"]).split()[0])
        self.assertTrue(self.boot_seconds[0] <= seconds <= self.boot_seconds[1], seconds)

    def test_directory(self):
        screen = self.menu(typed("A", ""))
        self.assertRegex(screen, r"DOS +SYS 039\s+DUP +SYS 042\s+(AUTORUN SYS 001\s+)?625 FREE SECTORS")

    def test_boots_on_an_800(self):
        self.options = ("--machine", "800", *self.os_800)
        self.assertIn("625 FREE SECTORS", self.menu(typed("A", "")))

    def test_formats_a_disk_writes_dos_to_it_and_boots_that(self):
        commands = [*typed("I", "2", "Y", "A", "D2:"), 'expect-text "707 FREE SECTORS"', *typed("H", "2", "Y")]
        self.menu([*commands, "save 2 new.atr"], self.data_disk("old.atr", 9))
        self.assertIn("626 FREE SECTORS", self.output([MENU, *typed("A", "")], "new.atr"))

    def test_copy_rename_lock_and_delete(self):
        self.put("ONE", DATA)
        commands = [
            *typed("C", "ONE,TWO", "E", "TWO,THREE", "F", "THREE", "D", "THREE", "Y"),
            'expect-text "167"',
            *typed("D", "ONE", "Y", "A", ""),
            "save 1 after.atr",
        ]
        directory = self.menu(commands).split("DIRECTORY")[-1]
        self.assertRegex(directory, r"\* THREE +011")
        self.assertNotRegex(directory, "ONE|TWO")
        self.assertEqual(self.get("after.atr", "THREE"), DATA)

    def test_duplicate_disk(self):
        self.put("ONE", DATA)
        self.menu([*typed("J", "1,2", ""), "save 2 twin.atr"], self.data_disk("blank.atr", 0))
        self.assertEqual(self.get("twin.atr", "ONE"), DATA)
        self.assertIn("DISK OPERATING SYSTEM", self.output([MENU], "twin.atr"))

    def test_binary_save_and_load(self):
        commands = ["poke $5000 1 2 3", *typed("K", "SAVED,5000,5002"), "poke $5000 0 0 0", *typed("L", "SAVED")]
        self.menu([*commands, "expect-mem $5002 3", "save 1 after.atr"])
        self.assertEqual(self.get("after.atr", "SAVED"), bytes.fromhex("ffff 0050 0250 010203"))

    def test_mem_sav_keeps_a_basic_program_across_the_menu(self):
        lines = ["DOS", "N", "Y", "B", "10 REM KEPT", "DOS", "A", "", "B", "LIST"]
        commands = typed(*lines[:8]) + ['expect-text "MEM     SAV 045"'] + typed(*lines[8:])
        screen = self.output(commands, "dos.atr", "--basic", suite.CORPUS / "roms/basic-revc.rom")
        self.assertIn("10 REM KEPT", screen)

    def test_autorun_sys_runs_at_boot(self):
        self.disk_tool("rm", "dos.atr", "AUTORUN.SYS")
        self.put("AUTORUN.SYS", PROGRAM)
        self.assertIn("DISK OPERATING SYSTEM", self.menu(["expect-mem $680 $A5"]))

    def test_missing_drive_gives_138(self):
        self.assertRegex(self.menu(typed("A", "D2:")), "ERROR- +138")

    def test_protected_disk_gives_144(self):
        self.assertRegex(self.menu(typed("K", "SAVED,5000,5002"), "--protect", 1), "ERROR- +144")


class OnTheOriginal(OnOurOs):
    options = ORIGINAL_XL
    boot_seconds = (17, 21)
    os_800 = ("--os", suite.CORPUS / "roms/os-b.rom")


if __name__ == "__main__":
    suite.main()
