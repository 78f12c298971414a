; The 1050's wiring.

CYCLE_US        = 1
RIOT            = $0280
FDC             = $0400
STACK_TOP       = $7F

PA_SELECT       = $03
PA_MOTOR_OFF    = $08
PA_PRECOMPENSATE = $10
PA_FM           = $20
PA_NO_INDEX     = $40

PB_DATA_OUT     = $40           ; both are 1 while the wire is low
PB_COMMAND      = $80
PB_BOTH         = PB_COMMAND | PB_DATA_OUT

FDC_LOAD_HEAD    = $48          ; Step In, which moves nothing here
FDC_READ_SECTOR  = $82          ; with a compare for side 0
FDC_WRITE_SECTOR = $A2
FDC_WRITE_TRACK  = $F0
