; siolab DOS: the boot sectors, DOS.SYS and DUP.SYS. docs/dos.md has the memory map.

        .include "atari.inc"
        .include "dos.inc"
        .macpack longbranch

        .include "boot.s"

        .include "fms/handler.s"
        .include "fms/drive.s"
        .include "fms/name.s"
        .include "fms/directory.s"
        .include "fms/vtoc.s"
        .include "fms/chain.s"
        .include "fms/open.s"
        .include "fms/stream.s"
        .include "fms/listing.s"
        .include "fms/special.s"
        .include "fms/format.s"
        .include "fms/system.s"

        .include "resident/start.s"
        .include "resident/calls.s"
        .include "resident/binary.s"
        .include "resident/overlay.s"

        .include "menu/main.s"
        .include "menu/errors.s"
        .include "menu/input.s"
        .include "menu/names.s"
        .include "menu/files.s"
        .include "menu/copy.s"
        .include "menu/disks.s"
        .include "menu/duplicate.s"
        .include "menu/programs.s"
