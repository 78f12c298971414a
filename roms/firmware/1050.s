; Firmware for the Atari 1050. Seen from the bus it behaves and times like revision K.
; docs/drives.md says where each time comes from.

US_DOUBLER = 0

        .include "1050/firmware.s"
        .include "1050/stock.s"
        .include "1050/diagnostics.s"
