; Crates: push every crate [] onto a spot ().
; WASD or the arrows move, r starts the level again,
; and q quits. You can push a crate but never pull it.
;
; There is no undo, but there is a debugger. Press Esc,
; break on READ, and reverse-continue to the move you
; regret. Then press k, and play on from there.
;
; R5 is the player's address in BOARD. A cell there is
; a sum of flags: 1 a spot, 2 a crate, 4 a wall.

        .ORIG x3000
START   JSR  LOAD
TURN    JSR  DRAW           ; R4 = crates astray
        ADD  R4, R4, #0
        BRz  SOLVED

READ    GETC
        LEA  R1, LETTERS
        LD   R2, MINUS_ESC  ; an arrow is three keys:
        ADD  R2, R0, R2     ; Esc, [ and a letter
        BRnp LOOK_UP
        GETC
        GETC
        LEA  R1, ARROWS
LOOK_UP JSR  FIND           ; R2 = which key
        ADD  R3, R2, #-4
        BRn  WALK
        BRz  START          ; r
        ADD  R3, R2, #-5
        BRz  QUIT           ; q
        BR   READ

WALK    LEA  R1, STRIDES
        ADD  R1, R1, R2
        LDR  R1, R1, #0     ; R1 = one cell's stride
        ADD  R2, R5, R1     ; R2 = the cell ahead
        LDR  R3, R2, #0
        AND  R0, R3, #4
        BRp  READ           ; a wall
        AND  R0, R3, #2
        BRz  STEP           ; no crate
        ADD  R1, R2, R1     ; R1 = the cell beyond
        LDR  R4, R1, #0
        AND  R0, R4, #6
        BRp  READ           ; the crate is stuck
        ADD  R4, R4, #2
        STR  R4, R1, #0     ; it arrives there,
        ADD  R3, R3, #-2
        STR  R3, R2, #0     ; and leaves here
STEP    ADD  R5, R2, #0
        BR   TURN

SOLVED  LD   R1, LEVEL
        LD   R2, CELLS
        ADD  R1, R1, R2
        LDR  R0, R1, #0     ; a zero ends the levels
        BRz  WON
        ST   R1, LEVEL
        LD   R0, NUMBER
        ADD  R0, R0, #1
        ST   R0, NUMBER
        LD   R0, TO_NEXT
        PUTS
PAUSE   GETC
        ADD  R1, R0, #-10   ; Enter
        BRz  START
        LEA  R1, LETTERS
        JSR  FIND
        ADD  R2, R2, #-5    ; q
        BRnp PAUSE
        BR   QUIT
WON     LD   R0, TO_WON
        PUTS
QUIT    LD   R0, TO_BYE
        PUTS
        HALT

; FIND sets R2 to the place of character R0 in string
; R1, or to 7 if it is not there. It changes R0 and R3.
FIND    NOT  R0, R0
        ADD  R0, R0, #1
        AND  R2, R2, #0
COMPARE ADD  R3, R1, R2
        LDR  R3, R3, #0
        BRz  MISSING
        ADD  R3, R3, R0
        BRz  FOUND
        ADD  R2, R2, #1
        BR   COMPARE
MISSING AND  R2, R2, #0
        ADD  R2, R2, #7
FOUND   RET

; LOAD turns the level's picture into flags in BOARD,
; last cell first, and sets R5.
LOAD    ST   R7, SAVE_R7
        LD   R4, CELLS
CELL    ADD  R4, R4, #-1
        BRn  LOADED
        LD   R0, LEVEL
        ADD  R0, R0, R4
        LDR  R0, R0, #0
        LEA  R1, SYMBOLS
        JSR  FIND           ; a row's end gives 7
        LD   R1, TO_BOARD
        ADD  R1, R1, R4
        ADD  R0, R2, #-5
        BRnp KEEP
        ADD  R5, R1, #0     ; the player stands
        AND  R2, R2, #0     ; on bare floor
KEEP    STR  R2, R1, #0
        BR   CELL
LOADED  LD   R7, SAVE_R7
        RET

; DRAW clears the screen and draws the board. It counts
; in R4 the crates that are not on a spot.
DRAW    ST   R7, SAVE_R7
        LD   R0, TO_TITLE
        PUTS
        LD   R0, NUMBER
        OUT
        LD   R0, TO_EOL
        PUTS
        AND  R4, R4, #0
        LD   R1, TO_BOARD
        LD   R2, CELLS
TILE    LDR  R3, R1, #0
        ADD  R0, R3, #-2
        BRnp PLAYER
        ADD  R4, R4, #1
PLAYER  NOT  R0, R1         ; is R5 - R1 zero?
        ADD  R0, R0, #1
        ADD  R0, R0, R5
        BRnp PAINT
        ADD  R3, R3, #5     ; tile 5, or 6 on a spot
PAINT   LEA  R0, TILES
        ADD  R0, R0, R3
        LDR  R0, R0, #0
        PUTS
        ADD  R1, R1, #1
        ADD  R2, R2, #-1
        BRp  TILE
        LD   R0, TO_HELP
        PUTS
        LD   R7, SAVE_R7
        RET

LEVEL     .FILL LEVELS      ; the picture in play
NUMBER    .FILL x31         ; its number, as a digit
CELLS     .FILL #63         ; 7 rows of 8, and ends
SAVE_R7   .BLKW 1
MINUS_ESC .FILL #-27
LETTERS   .STRINGZ "wsdarq"
ARROWS    .STRINGZ "ABCD"
STRIDES   .FILL #-9         ; up
          .FILL #9          ; down
          .FILL #1          ; right
          .FILL #-1         ; left
SYMBOLS   .STRINGZ " .$*#@" ; in the order of TILES
TILES     .FILL FLOOR
          .FILL SPOT
          .FILL CRATE
          .FILL STORED
          .FILL WALL
          .FILL YOU
          .FILL YOU_ON
TO_EOL    .FILL EOL

; LD and LEA reach only 256 words, so what lies further
; off is reached through these.
TO_BOARD  .FILL BOARD
TO_TITLE  .FILL TITLE
TO_HELP   .FILL HELP
TO_NEXT   .FILL NEXT
TO_WON    .FILL ALL_DONE
TO_BYE    .FILL BYE

; \e[2J clears the screen, \e[H goes to its top, \e[K
; clears the rest of a line, and \e[...m sets colours.
FLOOR     .STRINGZ "\e[0m  "
SPOT      .STRINGZ "\e[0;31m()"
CRATE     .STRINGZ "\e[0;30;43m[]"
STORED    .STRINGZ "\e[0;30;42m{}"
WALL      .STRINGZ "\e[0;34;44m##"
YOU       .STRINGZ "\e[0;1;36m:)"
YOU_ON    .STRINGZ "\e[0;1;31m:D"
EOL       .STRINGZ "\e[0m\n"
TITLE     .STRINGZ "\e[2J\e[H\e[1mCRATES  level "
HELP      .STRINGZ "WASD move  r retry  q quit"
NEXT      .STRINGZ "\r\e[K\e[32mSolved! Press Enter."
ALL_DONE  .STRINGZ "\r\e[K\e[1;32mAll stored. You win!"
BYE       .STRINGZ "\e[0m\n"

BOARD     .BLKW 63

; Add your own: # wall, . spot, $ crate, * crate on a
; spot, @ player.
LEVELS    .STRINGZ "########"
          .STRINGZ "#      #"
          .STRINGZ "# @$ . #"
          .STRINGZ "#      #"
          .STRINGZ "# . $  #"
          .STRINGZ "#      #"
          .STRINGZ "########"

          .STRINGZ "########"
          .STRINGZ "#   #  #"
          .STRINGZ "# $   .#"
          .STRINGZ "# $## .#"
          .STRINGZ "#@  #  #"
          .STRINGZ "#   ####"
          .STRINGZ "########"

          .STRINGZ "########"
          .STRINGZ "##  .  #"
          .STRINGZ "#  $#$ #"
          .STRINGZ "# .$@ .#"
          .STRINGZ "#  ##  #"
          .STRINGZ "#      #"
          .STRINGZ "########"

          .STRINGZ "########"
          .STRINGZ "###  ###"
          .STRINGZ "#  $   #"
          .STRINGZ "# #.*# #"
          .STRINGZ "#  $.  #"
          .STRINGZ "##@  ###"
          .STRINGZ "########"
          .FILL #0
          .END
