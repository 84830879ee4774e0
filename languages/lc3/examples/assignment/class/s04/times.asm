        .ORIG x3000
        HALT

TIMES   MUL  R0, R1, R2
        RET
        .END
