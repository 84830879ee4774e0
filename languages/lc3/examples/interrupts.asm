; Shouts what you type, until you type q.
; The main program never looks at the keyboard: each
; key interrupts it. Break on ON_KEY, type a key, and
; see the PSR and R6 change. Then step back out.

; Like an operating system, this program starts below
; x3000, so it has the privilege to set up a device.
        .ORIG x0800
        LEA  R0, ON_KEY     ; tell the machine where
        STI  R0, VECTOR     ; the handler is
        LEA  R0, HELLO
        PUTS
        LD   R0, ENABLE     ; from here on, a key
        STI  R0, KBSR       ; can interrupt

        AND  R1, R1, #0
WORK    ADD  R1, R1, #1     ; stands for useful work
        LD   R0, QUIT       ; only ON_KEY sets this
        BRz  WORK

        LEA  R0, BYE
        PUTS
        HALT

; The machine has pushed the PSR and the PC. It may
; have done so between any two instructions, so the
; handler must leave every register as it found it.
ON_KEY  ADD  R6, R6, #-2
        STR  R0, R6, #0
        STR  R1, R6, #1

        LDI  R0, KBDR       ; reading takes the key
        LD   R1, MINUS_Q
        ADD  R1, R0, R1
        BRnp LETTER
        ST   R0, QUIT       ; tell the main program,
        STI  R1, KBSR       ; and take no more keys
        BR   RETURN

LETTER  LD   R1, MINUS_A    ; only a to z change
        ADD  R1, R0, R1
        BRn  ECHO
        LD   R1, MINUS_Z
        ADD  R1, R0, R1
        BRp  ECHO
        ADD  R0, R0, #-16   ; capitals are 32 lower
        ADD  R0, R0, #-16
ECHO    LDI  R1, DSR        ; wait for the display
        BRzp ECHO
        STI  R0, DDR

RETURN  LDR  R0, R6, #0
        LDR  R1, R6, #1
        ADD  R6, R6, #2
        RTI                 ; pops the PC and PSR

QUIT    .FILL #0
VECTOR  .FILL x0180         ; the keyboard's entry
ENABLE  .FILL x4000         ; bit 14 of KBSR
KBSR    .FILL xFE00
KBDR    .FILL xFE02
DSR     .FILL xFE04
DDR     .FILL xFE06
MINUS_A .FILL #-97
MINUS_Q .FILL #-113
MINUS_Z .FILL #-122
HELLO   .STRINGZ "Type away; q quits.\n"
BYE     .STRINGZ "\nBye.\n"
        .END
