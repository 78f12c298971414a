; The operating system of the computer. XL=1 gives the 16 KiB ROM of the XL and XE, XL=0 the 10 KiB ROM
; of the 800. xl.cfg and 800.cfg place the segments; docs/os.md describes the whole.

        .include "os.inc"

        .include "vectors.s"
        .include "entries.s"
        .include "start.s"
        .include "boot.s"
        .include "irq.s"
        .include "vblank.s"
        .include "cio.s"
        .include "sio.s"
        .include "serial.s"
        .include "disk.s"
        .include "printer.s"
        .include "cassette.s"
        .include "keyboard.s"
        .include "screen_open.s"
        .include "screen.s"
        .include "draw.s"
        .include "editor.s"
        .include "editor_controls.s"
        .include "editor_lines.s"
        .include "float_convert.s"
        .include "float_arithmetic.s"
        .include "float_functions.s"
        .include "font.s"
        .include "symbols.s"
.if XL
        .include "handlers.s"
        .include "parallel.s"
.endif
