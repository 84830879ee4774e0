; Draws a bar for each of four scores. It should print
;   3 ***
;   5 *****
;   2 **
;   4 ****
; but it stops short. Run to the end, then go back to
; find out why the loop gave up. Try `history R2`.

        .ORIG x3000
        LEA  R1, SCORES     ; R1 points at a score
        LD   R2, COUNT      ; R2 counts those left
NEXT    LDR  R3, R1, #0
        JSR  DIGIT
        JSR  BAR
        ADD  R1, R1, #1
        ADD  R2, R2, #-1
        BRp  NEXT
        HALT

; DIGIT prints R3, from 0 to 9, and a space.
; It changes only R0.
DIGIT   ST   R7, SAVE_R7
        LD   R0, ZERO
        ADD  R0, R0, R3
        OUT
        LD   R0, SPACE
        OUT
        LD   R7, SAVE_R7
        RET

; BAR prints R3 stars, and ends the line.
; It changes only R0.
BAR     ST   R7, SAVE_R7
        LD   R0, STAR
        ADD  R2, R3, #0     ; stars to go
        BRz  BAR_END
MORE    OUT
        ADD  R2, R2, #-1
        BRp  MORE
BAR_END LD   R0, NEWLINE
        OUT
        LD   R7, SAVE_R7
        RET

COUNT   .FILL #4
SCORES  .FILL #3
        .FILL #5
        .FILL #2
        .FILL #4
ZERO    .FILL x30           ; '0'
STAR    .FILL x2A           ; '*'
SPACE   .FILL x20
NEWLINE .FILL x0A
SAVE_R7 .BLKW 1
        .END
