; The caique runtime. The compiler appends a program's bytecode to this text, and defines the
; labels PROGRAM, NAMES and CALL_STACK.
;
; A term is two words: the address of its DO_ routine, then an operand. A zero ends a sequence.
; A quotation is the address of a sequence (below x8000, so positive) or of a heap cell (negative).
; The three words before the sequence A of a quotation are the sequence [A].
; A cell is three words: a count of references, then B and A for [B A], or A and zero for [[A]].
;
;   R6  the top of the stack, which grows down from x8000
;   R5  the term that is running
;   R4  how many quotations are in reach, above the last stuck word
;   R3  the end of the call stack, which grows up from CALL_STACK. An entry is two words:
;       what to run later, then the term that called, or zero for the second half of a cat.

            .ORIG x3000

START       LD   R5, PROGRAM_AT
CLEAR       LD   R6, HEAP_AT        ; a statement starts with empty stacks
            LD   R3, CALLS_AT
            AND  R4, R4, #0
            ST   R6, HEAP_END       ; and an empty heap
            ST   R4, FREE_LIST
            BR   FETCH

; ---- The inner loop ----

NEXT        ADD  R5, R5, #2
FETCH       LDR  R0, R5, #0         ; the term's routine
DISPATCH    BRz  RETURN             ; none: the sequence is over
            ST   R5, TERM
            JMP  R0                 ; run the term

; ---- Terms ----

; [A]: the operand is the sequence A.
DO_QUOTE    LDR  R1, R5, #1
PUSH_QUOTE  JSR  PUSH
            ADD  R4, R4, #1
            BR   NEXT

; A word that cannot run stays, as the address of its name.
DO_STUCK    LDR  R1, R5, #1
            JSR  PUSH
            AND  R4, R4, #0         ; nothing reaches past it
            BR   NEXT

; [A] idm == [A] [A]
DO_IDM      ADD  R0, R4, #-1
            BRn  DO_STUCK
            LDR  R2, R6, #0
            JSR  RETAIN             ; the copy shares its cells
            ADD  R1, R2, #0
            BR   PUSH_QUOTE

; [A] ers ==
DO_ERS      ADD  R0, R4, #-1
            BRn  DO_STUCK
            LDR  R1, R6, #0
            JSR  RELEASE
DROP        ADD  R6, R6, #1
            ADD  R4, R4, #-1
            BR   NEXT

; [B] [A] alt == [A] [B]
DO_ALT      ADD  R0, R4, #-2
            BRn  DO_STUCK
            LDR  R1, R6, #0         ; A
            LDR  R2, R6, #1         ; B
            STR  R1, R6, #1
            STR  R2, R6, #0
            BR   NEXT

; [A] qte == [[A]]
DO_QTE      ADD  R0, R4, #-1
            BRn  DO_STUCK
            JSR  ALLOCATE
            LDR  R1, R6, #0
            STR  R1, R2, #1         ; the cell takes over A
            AND  R1, R1, #0
            STR  R1, R2, #2
            STR  R2, R6, #0
            BR   NEXT

; [B] [A] cat == [B A]
DO_CAT      ADD  R0, R4, #-2
            BRn  DO_STUCK
            LDR  R2, R6, #0         ; A
            BRn  CAT_FIRST
            LDR  R0, R2, #0
            BRz  DROP               ; A is empty: B is the result
CAT_FIRST   LDR  R1, R6, #1         ; B
            BRn  CAT_JOIN
            LDR  R0, R1, #0
            BRz  CAT_RESULT         ; B is empty: A is the result
CAT_JOIN    JSR  ALLOCATE
            LDR  R1, R6, #1
            STR  R1, R2, #1         ; the cell takes over B
            LDR  R1, R6, #0
            STR  R1, R2, #2         ; and A
CAT_RESULT  STR  R2, R6, #1
            BR   DROP

; [A] uqt == A
DO_UQT      ADD  R0, R4, #-1
            BRn  DO_STUCK
            LDR  R1, R6, #0
            ADD  R6, R6, #1
            ADD  R4, R4, #-1
            BR   CALL

; A defined word: the address of its body stands just before its name.
DO_WORD     LDR  R1, R5, #1
            LDR  R1, R1, #-1

; ---- Calls ----

; Run the quotation in R1, then the term after this one.
CALL        LDR  R0, R5, #2
            BRnp CALL_SAVE          ; more terms follow
            LDR  R0, R3, #-1
            BRz  CALL_SAVE          ; the second half of a cat follows
            LD   R0, DEPTH
            ADD  R0, R0, #-16
            ADD  R0, R0, #-16
            BRn  CALL_SAVE          ; keep the first 32 for debugging
            STR  R5, R3, #-1        ; last position: reuse the entry
            BR   ENTER
CALL_SAVE   JSR  CHECK_ROOM
            ADD  R0, R5, #2
            STR  R0, R3, #0         ; where to come back to
            STR  R5, R3, #1
            LD   R0, DEPTH
            ADD  R0, R0, #1
            ST   R0, DEPTH
            ADD  R3, R3, #2

; Run the quotation in R1, and give up the reference to it.
ENTER       ADD  R1, R1, #0
            BRn  ENTER_CELL
            ADD  R5, R1, #0         ; plain bytecode
            BR   FETCH
ENTER_CELL  LDR  R2, R1, #2
            BRz  ENTER_QTE
            JSR  CHECK_ROOM         ; [B A]: put A off until later
            JSR  RETAIN
            STR  R2, R3, #0
            AND  R0, R0, #0
            STR  R0, R3, #1
            ADD  R3, R3, #2
            LDR  R2, R1, #1
            JSR  RETAIN
            JSR  RELEASE
            ADD  R1, R2, #0
            BR   ENTER              ; and run B now
ENTER_QTE   LDR  R2, R1, #1         ; [[A]]: push [A]
            JSR  RETAIN
            JSR  RELEASE
            ADD  R1, R2, #0
            BRn  ENTER_PUSH
            ADD  R5, R1, #-3        ; bytecode has a term that does so
            BR   FETCH
ENTER_PUSH  JSR  PUSH
            ADD  R4, R4, #1

; Go on with whatever was put off last.
RETURN      ADD  R3, R3, #-2
            LDR  R1, R3, #0
            LDR  R0, R3, #1
            BRz  ENTER              ; the second half of a cat
            LD   R0, DEPTH
            ADD  R0, R0, #-1
            ST   R0, DEPTH
            BR   ENTER

; ---- The stacks and the heap. These routines change R0. ----

; Push R1, and check the room that is left.
PUSH        STR  R1, R6, #-1
            ADD  R6, R6, #-1

; The two stacks grow towards each other. Some words stay spare, for traps.
CHECK_ROOM  NOT  R0, R3
            ADD  R0, R0, R6
            ADD  R0, R0, #-16
            BRn  STACK_FULL
            RET

; Count one more reference to R2. Each takes a word of memory, so no count can overflow.
RETAIN      ADD  R2, R2, #0
            BRzp RETAINED           ; bytecode is not counted
            LDR  R0, R2, #0
            ADD  R0, R0, #1
            STR  R0, R2, #0
RETAINED    RET

; Count one reference fewer to R1. A free cell keeps its parts until it is used again.
RELEASE     ADD  R1, R1, #0
            BRzp RELEASED
            LDR  R0, R1, #0
            ADD  R0, R0, #-1
            BRnp RELEASE_SET
            LD   R0, FREE_LIST      ; the count's word links the free cells
            ST   R1, FREE_LIST
RELEASE_SET STR  R0, R1, #0
RELEASED    RET

; R2 = a cell with one reference. Changes R1.
ALLOCATE    LD   R2, FREE_LIST
            BRz  FRESH_CELL
            LDR  R0, R2, #0
            ST   R0, FREE_LIST
            ST   R7, SAVED_R7
            LDR  R1, R2, #1         ; only now are its old parts let go
            JSR  RELEASE
            LDR  R1, R2, #2
            JSR  RELEASE
            LD   R7, SAVED_R7
            BR   COUNT_ONE
FRESH_CELL  LD   R2, HEAP_END
            LD   R0, HEAP_LIMIT
            ADD  R0, R0, R2
            BRz  HEAP_FULL
            ADD  R0, R2, #3
            ST   R0, HEAP_END
COUNT_ONE   AND  R0, R0, #0
            ADD  R0, R0, #1
            STR  R0, R2, #0
            RET

; ---- Variables ----

TERM        .FILL PROGRAM           ; the term that began last
DEPTH       .FILL 0                 ; how many calls are under way
FREE_LIST   .FILL 0                 ; the cell freed last, or zero
HEAP_END    .FILL x8000             ; the first cell never used
SAVED_R7    .FILL 0

; ---- Constants ----

PROGRAM_AT  .FILL PROGRAM
NAMES_AT    .FILL NAMES
CALLS_AT    .FILL CALL_STACK
QUOTE_AT    .FILL DO_QUOTE
HEAP_AT     .FILL x8000
HEAP_LIMIT  .FILL x0200             ; minus xFE00, where the devices begin
SPACE       .FILL x20
NEWLINE     .FILL x0A
OPENING     .FILL x5B
CLOSING     .FILL x5D

; ---- Statements ----

; The debugger checks the claim here. On its own, the program passes over it.
DO_CLAIM    BR   NEXT

DO_CLEAR    ADD  R5, R5, #2
            BR   CLEAR

DO_HALT     HALT

; Print the stack, bottom first. R4 walks along it, and R2 is the space due before a term, if any.
; The call stack is idle, so it holds what is still to print, with a zero for each ].
DO_PRINT    LD   R4, HEAP_AT
            AND  R2, R2, #0
PRINT_ITEM  NOT  R0, R6
            ADD  R0, R0, R4
            BRn  PRINT_END          ; R4 has come to the top
            ADD  R4, R4, #-1
            LDR  R1, R4, #0
            BRn  PRINT_OPEN
            LD   R0, NAMES_AT
            NOT  R0, R0
            ADD  R0, R0, R1
            BRn  PRINT_OPEN         ; bytecode lies below the names

PRINT_NAME  ADD  R0, R2, #0
            BRz  PRINT_TEXT
            OUT
PRINT_TEXT  ADD  R0, R1, #0
            PUTS
PRINT_GAP   LD   R2, SPACE
PRINT_MORE  LD   R0, CALLS_AT
            NOT  R0, R0
            ADD  R0, R0, R3
            BRn  PRINT_ITEM         ; this item is done
            ADD  R3, R3, #-1
            LDR  R1, R3, #0
            BRnp PRINT_BODY
            LD   R0, CLOSING
            OUT
            BR   PRINT_GAP

PRINT_OPEN  ADD  R0, R2, #0
            BRz  PRINT_MARK
            OUT
PRINT_MARK  LD   R0, OPENING
            OUT
            AND  R2, R2, #0
            AND  R0, R0, #0
            JSR  PUT_OFF            ; its ]

; Print the terms of the quotation in R1.
PRINT_BODY  ADD  R1, R1, #0
            BRn  PRINT_CELL
            LDR  R0, R1, #0
            BRz  PRINT_MORE
            ADD  R0, R1, #2
            JSR  PUT_OFF            ; the terms after this one
            LDR  R0, R1, #0
            LDR  R1, R1, #1
            LD   R7, QUOTE_AT
            NOT  R0, R0
            ADD  R0, R0, #1
            ADD  R0, R0, R7
            BRz  PRINT_OPEN
            BR   PRINT_NAME
PRINT_CELL  LDR  R0, R1, #2
            BRz  PRINT_QTE
            JSR  PUT_OFF            ; [B A]: A comes later
            LDR  R1, R1, #1
            BR   PRINT_BODY
PRINT_QTE   LDR  R1, R1, #1
            BR   PRINT_OPEN

PRINT_END   LD   R0, NEWLINE
            OUT
            BR   NEXT

; Keep R0 to print later.
PUT_OFF     STR  R0, R3, #0
            ADD  R3, R3, #1
            BR   CHECK_ROOM

; ---- Running out of memory. The debugger stops at these two labels with a fault. ----

STACK_FULL  LEA  R0, STACK_TEXT
            BR   GIVE_UP
HEAP_FULL   LEA  R0, HEAP_TEXT
GIVE_UP     PUTS
            LEA  R0, ADVICE
            PUTS
            HALT

STACK_TEXT  .STRINGZ "\nerror: the stacks are full"
HEAP_TEXT   .STRINGZ "\nerror: the heap is full"
ADVICE      .STRINGZ "; try stackdbg run --engine rewrite\n"
