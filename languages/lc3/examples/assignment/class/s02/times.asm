        .ORIG x3000
        HALT

TIMES   ST   R1, COUNT
        AND  R0, R0, #0
AGAIN   ADD  R0, R0, R2
        ADD  R1, R1, #-1
        BRp  AGAIN
DONE    LD   R1, COUNT
        RET
COUNT   .BLKW 1
        .END
