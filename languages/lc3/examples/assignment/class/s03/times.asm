        .ORIG x3000
        HALT

TIMES   ADD  R1, R1, #0
        BRz  DONE
AGAIN   ADD  R0, R0, R2
        ADD  R1, R1, #-1
        BR   AGAIN
DONE    RET
        .END
