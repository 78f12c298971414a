; The 810's wiring. The FD1771's data bus is inverted, so each of its registers reads and is written as its
; complement.

CYCLE_US        = 2
FDC             = $00
RIOT            = $0380

PA_SELECT       = $05
PA_MOTOR        = $02
PA_SPARE        = $08           ; an output that stays high
PA_PROTECTED    = $10
PA_INTRQ        = $40

PB_COMMAND      = $40           ; both are 1 while the wire is low
PB_DATA_OUT     = $80

FDC_READ_SECTOR  = $88
FDC_WRITE_SECTOR = $A8
FDC_WRITE_TRACK  = $F4
