; An 8 KiB cartridge that calls whatever routine a test names in page 6, and leaves the registers there.

BUSY    = $0600                 ; the test sets this to 1; 0 again when the routine has returned
ROUTINE = $0601
REG_A   = $0603
REG_X   = $0604
REG_Y   = $0605
REG_P   = $0606
STARTS  = $0607                 ; counts the OS's calls of `start`
INITS   = $0608                 ; and of `init`

        .org $A000
start:  inc STARTS
idle:   lda BUSY
        beq idle
        lda REG_A
        ldx REG_X
        ldy REG_Y
        jsr enter
        php
        sta REG_A
        stx REG_X
        sty REG_Y
        pla
        sta REG_P
        dec BUSY
        beq idle

enter:  jmp (ROUTINE)

init:   inc INITS
        rts

        .res $BFFA - *
        .addr start
        .byte 0, $05            ; present; boot a disk and then start
        .addr init
