; TIMES leaves R1 * R2 in R0, and changes no other register.
; R1 is 0 or more.
        .ORIG x3000
        HALT

TIMES   ST   R1, SAVE_R1
        AND  R0, R0, #0
        ADD  R1, R1, #0
        BRz  DONE
MORE    ADD  R0, R0, R2
        ADD  R1, R1, #-1
        BRp  MORE
DONE    LD   R1, SAVE_R1
        RET
SAVE_R1 .BLKW 1
        .END
