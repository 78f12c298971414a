; The stepper's coils share port B with DATA IN, so the serial routines are given both values of that port.
; The board supplies `phases` and `stepper_position`. These routines change A and X.

energise:
        lda stepper_position
        and #3
        tax
        lda phases,x
; A has the coils' bits.
set_coils:
        sta coils
        ora #PB_DATA_IN
        sta stop_bit
        sta PORTB
        rts
