"""What Back has in place of Forth's words."""

from ..toolkit.forth_habits import ForthAdvice

FORTH = ForthAdvice(
    "Back",
    comments="Back's comments are `( ... )`",
    strings="Back has no strings; print each character by its code, as in `72 emit`",
    equivalents={
        "cr": "10 emit",
        "space": "32 emit",
        "mod": "%",
        "nip": "swap drop",
        "tuck": "swap over",
        "-rot": "rot rot",
        "2dup": "over over",
        "2drop": "drop drop",
        "1+": "1 +",
        "1-": "1 -",
        "2*": "2 *",
        "negate": "-1 *",
        "invert": "-1 swap -",
        "true": "-1",
        "false": "0",
    },
    remarks={
        "else": "Back has no `else`; test the opposite with a second `if`",
        "endif": "an `if` ends with `then`",
        "i j": "Back has no loop index; count in a variable: `@i 1 + ~i`",
        "?do +loop leave begin until while repeat again": (
            "Back's only loop is `do ... loop`, as in `5 0 do ... loop`"
        ),
        "= <> 0= 0<> < > <= >= 0< 0>": "Back has no comparisons; `-` gives 0 for equal values",
        "and or": "Back has no logic words; `*` gives 0 if either flag is 0",
        "variable value ! +! >r r> r@": (
            "a thread's variables need no declaring: `~x` stores in x, and `@x` fetches it"
        ),
        "constant": "a constant is a word like any other: `: ten 10 ;`",
        "create allot": "`alloc` makes cells, for `read` and `write`",
        "recurse": "words are expanded, so they cannot recurse; repeat with `do ... loop`",
        "key accept": "Back reads only integers, with `,`",
        ".s": "`.` prints the top value; the debugger shows the whole stack",
        "~": "write the variable's name straight after it: `~x`",
        "@": "write the variable's name straight after it: `@x`",
    },
)
