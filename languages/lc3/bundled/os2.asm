; The operating system for the second edition. TRAP leaves the way back in R7, so routines end
; with RET. There may be no stack: they save registers in cells of their own.
; The display is always ready, so nothing polls it.

            .ORIG x0020
            .FILL OS_GETC
            .FILL OS_OUT
            .FILL OS_PUTS
            .FILL OS_IN
            .FILL OS_PUTSP
            .FILL OS_HALT
            .END

; The routines start high, which leaves x0200 free for boot code.
            .ORIG x0400

; GETC: R0 = the next key, not echoed.
OS_GETC     LDI  R0, OS_KBSR
            BRzp OS_GETC
            LDI  R0, OS_KBDR
            RET

; OUT: write the low byte of R0.
OS_OUT      STI  R0, OS_DDR
            RET

; PUTS: write the string at R0, one character a word.
OS_PUTS     ST   R0, OS_PUTS_R0
            ST   R1, OS_PUTS_R1
OS_CHAR     LDR  R1, R0, #0
            BRz  OS_PUTS_END
            STI  R1, OS_DDR
            ADD  R0, R0, #1
            BR   OS_CHAR
OS_PUTS_END LD   R0, OS_PUTS_R0
            LD   R1, OS_PUTS_R1
            RET
OS_PUTS_R0  .BLKW 1
OS_PUTS_R1  .BLKW 1

; IN: prompt, then read a key into R0 and echo it.
OS_IN       ST   R1, OS_IN_R1
            LEA  R0, OS_PROMPT
OS_ASK      LDR  R1, R0, #0
            BRz  OS_AWAIT
            STI  R1, OS_DDR
            ADD  R0, R0, #1
            BR   OS_ASK
OS_AWAIT    LDI  R0, OS_KBSR
            BRzp OS_AWAIT
            LDI  R0, OS_KBDR
            STI  R0, OS_DDR
            LD   R1, OS_NEWLINE
            STI  R1, OS_DDR
            LD   R1, OS_IN_R1
            RET
OS_IN_R1    .BLKW 1

; PUTSP: write the string at R0, two characters a word, low byte first.
OS_PUTSP    ST   R0, OS_PUTSP_R0
            ST   R1, OS_PUTSP_R1
            ST   R2, OS_PUTSP_R2
            ST   R3, OS_PUTSP_R3
OS_PAIR     LDR  R2, R0, #0
            LD   R1, OS_LOW_BYTE
            AND  R1, R2, R1
            BRz  OS_PAIRS_END
            STI  R1, OS_DDR
            AND  R1, R1, #0
            ADD  R3, R1, #8         ; shift the high byte of R2 into R1
OS_SHIFT    ADD  R1, R1, R1
            ADD  R2, R2, #0
            BRzp OS_SHIFTED
            ADD  R1, R1, #1
OS_SHIFTED  ADD  R2, R2, R2
            ADD  R3, R3, #-1
            BRp  OS_SHIFT
            ADD  R1, R1, #0
            BRz  OS_PAIRS_END
            STI  R1, OS_DDR
            ADD  R0, R0, #1
            BR   OS_PAIR
OS_PAIRS_END
            LD   R0, OS_PUTSP_R0
            LD   R1, OS_PUTSP_R1
            LD   R2, OS_PUTSP_R2
            LD   R3, OS_PUTSP_R3
            RET
OS_PUTSP_R0 .BLKW 1
OS_PUTSP_R1 .BLKW 1
OS_PUTSP_R2 .BLKW 1
OS_PUTSP_R3 .BLKW 1

; HALT: stop the clock. The machine then shows the registers as they were at the TRAP.
OS_HALT     AND  R7, R7, #0
            STI  R7, OS_MCR

OS_KBSR     .FILL xFE00
OS_KBDR     .FILL xFE02
OS_DDR      .FILL xFE06
OS_MCR      .FILL xFFFE
OS_LOW_BYTE .FILL x00FF
OS_NEWLINE  .FILL x000A
OS_PROMPT   .STRINGZ "\nInput a character> "
            .END
