; Firmware for the US Doubler: the 1050's, with double density, PERCOM, skewed formats and Ultra Speed in
; place of the diagnostics.

US_DOUBLER = 1

        .include "1050/firmware.s"
        .include "1050/doubler.s"
        .include "1050/percom.s"
