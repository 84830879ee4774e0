; Solves the Towers of Hanoi for three discs. Prints
;   A>C A>B C>B A>C B>A B>C A>C
; Break on MOVE, and watch the calls and the stack at
; R6 grow and shrink. Try next and finish, both ways.

        .ORIG x3000
        LD   R6, STACK      ; the stack grows down
        LD   R1, DISCS
        LD   R2, PEG_A
        ADD  R3, R2, #2     ; peg C
        ADD  R4, R2, #1     ; peg B
        JSR  HANOI
        LD   R0, NEWLINE
        OUT
        HALT

; HANOI moves R1 discs from peg R2 to peg R3, with peg
; R4 as the spare. It changes only R0.
HANOI   ADD  R1, R1, #0
        BRz  DONE           ; base case: no discs

        ADD  R6, R6, #-5    ; each call has a frame
        STR  R7, R6, #4     ; of its own, so deeper
        STR  R4, R6, #3     ; calls cannot spoil
        STR  R3, R6, #2     ; what it saves
        STR  R2, R6, #1
        STR  R1, R6, #0

        ADD  R1, R1, #-1    ; the smaller discs go
        LDR  R3, R6, #3     ; to the spare peg,
        LDR  R4, R6, #2
        JSR  HANOI

        LDR  R3, R6, #2     ; the largest goes home,
        JSR  MOVE

        LDR  R2, R6, #3     ; and the smaller ones
        LDR  R4, R6, #1     ; go on top of it
        JSR  HANOI

        LDR  R1, R6, #0     ; pop the frame
        LDR  R2, R6, #1
        LDR  R3, R6, #2
        LDR  R4, R6, #3
        LDR  R7, R6, #4
        ADD  R6, R6, #5
DONE    RET

; MOVE prints a move from peg R2 to peg R3.
MOVE    ADD  R6, R6, #-1    ; in the 2nd edition,
        STR  R7, R6, #0     ; a trap changes R7
        ADD  R0, R2, #0
        OUT
        LD   R0, ARROW
        OUT
        ADD  R0, R3, #0
        OUT
        LD   R0, SPACE
        OUT
        LDR  R7, R6, #0
        ADD  R6, R6, #1
        RET

DISCS   .FILL #3
STACK   .FILL xFE00
PEG_A   .FILL x41           ; 'A'
ARROW   .FILL x3E           ; '>'
SPACE   .FILL x20
NEWLINE .FILL x0A
        .END
