; What the editor's sixteen control characters do.

        .segment "CONTROLS"

control_characters:
        .byte ATESC, ATURW, ATDRW, ATLRW, ATRRW, ATCLR, ATRUB, ATTAB
        .byte EOL, ATDELL, ATINSL, ATCTAB, ATSTAB, ATBEL, ATDEL, ATINS
CONTROL_COUNT = * - control_characters

control_routines:
        .addr escape-1, cursor_up-1, cursor_down-1, cursor_left-1, cursor_right-1
        .addr clear_text-1, backspace-1, tab-1
        .addr new_text_line-1, delete_line-1, insert_line-1, clear_tab-1, set_tab-1
        .addr bell-1, delete_character-1, insert_character-1

; In: A = a character, which is kept. Out: Z set and X = its index, where it is a control.
find_control:
        ldx #CONTROL_COUNT-1
@next:  cmp control_characters,x
        beq @done
        dex
        bpl @next
@done:  rts

; In: X = the control's index.
obey_control:
.if XL
        lda SUPERF
        beq @plain
        lda #0
        sta SUPERF
        dex                     ; an arrow, taken as far as it goes
        beq @home
        dex
        beq @bottom
        lda LMARGN
        dex
        beq set_column
        lda RMARGN
        jmp set_column
@home:  jsr home_cursor
        jmp restart_input
@bottom:
        jsr home_cursor
        jmp cursor_up
@plain:
.endif
        txa
        asl a
        tax
        lda control_routines+1,x
        pha
        lda control_routines,x
        pha
        rts

escape: lda #$80
        sta ESCFLG
        rts

clear_text:
        jsr clear_screen
        jmp restart_input

cursor_up:
        ldx ROWCRS
        bne @up
        ldx BOTSCR
@up:    dex
        bpl set_row

cursor_down:
        ldx ROWCRS
        inx
        cpx BOTSCR
        bcc set_row
        ldx #0
set_row:
        stx ROWCRS
        jmp restart_input

cursor_left:
        ldx COLCRS
        lda RMARGN
        dex
        bmi set_column
        cpx LMARGN
        bcc set_column
        txa
set_column:
        sta COLCRS
        rts

cursor_right:
        ldx COLCRS
        lda LMARGN
        cpx RMARGN
        bcs set_column
        inc COLCRS
        rts

; Stops at the start of the logical line. A row that it leaves empty is taken out.
backspace:
        lda LMARGN
        cmp COLCRS
        bcc @erase
        lda ROWCRS
        jsr starts_line
        bne @done
        jsr drop_empty_row
@erase: jsr step_left
        lda #' '
        jmp plot
@done:  rts

; Goes to the next stop, or else to the next logical line.
tab:    jsr step_right
        lda COLCRS
        cmp LMARGN
        bne @within
        lda ROWCRS
        cmp BOTSCR
        bcs @new_line
        jsr starts_line
        bne @next_line
@within:
        jsr find_tab
        and TABMAP,x
        beq tab
        rts
@new_line:
        jsr scroll_if_below
@next_line:
        jmp restart_input

set_tab:
        jsr find_tab
        ora TABMAP,x
        sta TABMAP,x
        rts

clear_tab:
        jsr find_tab
        eor #$FF
        and TABMAP,x
        sta TABMAP,x
        rts

; Out: A = the cursor's bit in TABMAP+X.
find_tab:
        jsr update_logical_column
        jmp find_bit

insert_line:
        lda ROWCRS
        sec
        jsr insert_row
        lda LMARGN
        sta COLCRS
        rts

delete_line:
        lda ROWCRS
        jsr find_line_start
        sta ROWCRS
        lda LMARGN
        sta COLCRS
@row:   lda ROWCRS
        jsr delete_row
        lda ROWCRS
        jsr starts_line
        beq @row
        rts

        .segment "INSERT"

; Pushes the rest of the logical line right. What leaves its last row gets a new one, if there is room.
insert_character:
        jsr begin_shift
        lda #0
@place: pha
        jsr read_pixel
        tax
        pla
        sta (ADRESS),y
        txa
        jsr step_in_line
        bcc @place
        tax
        beq end_shift
        pha
        dec ROWCRS
        jsr extend_line
        pla
        bcc end_shift
        pha
        jsr locate_cursor
        pla
        sta (ADRESS),y
end_shift:
        lda TMPROW
        sta ROWCRS
        lda TMPCOL
        sta COLCRS
        rts

; Pulls the rest of the logical line left. A last row that this leaves empty is taken out.
delete_character:
        jsr begin_shift
        jsr locate_cursor
@place: COPY_WORD TOADR, ADRESS
        jsr step_in_line
        lda #0
        tay
        bcs @last
        jsr read_pixel
        sta (TOADR),y
        jmp @place
@last:  sta (TOADR),y
        dec ROWCRS
        lda ROWCRS
        jsr starts_line
        bne end_shift
        jsr drop_empty_row
        jmp end_shift

; Out: TMPROW and TMPCOL = the cursor; HOLD1 = the row after its logical line.
begin_shift:
        lda COLCRS
        sta TMPCOL
        lda ROWCRS
        sta TMPROW
        jsr find_line_end
        sta HOLD1
        rts

; Steps right. Out: carry set at row HOLD1. Keeps A.
step_in_line:
        jsr step_right
        ldx ROWCRS
        cpx HOLD1
        rts

; Takes the cursor's row out if it holds only spaces between the margins.
drop_empty_row:
        lda ROWCRS
        jsr locate_row
        ldy RMARGN
@place: lda (ADRESS),y
        bne @done
        dey
        bmi @empty
        cpy LMARGN
        bcs @place
@empty: lda ROWCRS
        jmp delete_row
@done:  rts
