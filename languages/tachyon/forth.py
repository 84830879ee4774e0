"""What Tachyon has in place of Forth's words."""

from ..toolkit.forth_habits import ForthAdvice

FORTH = ForthAdvice(
    "Tachyon",
    comments="Tachyon's comments run from `//` to the end of the line",
    strings="Tachyon has no strings; `'name` pushes a word, and `dstk` prints the stack",
    equivalents={
        ".s": "dstk",
        "rot": "rot3",
        "-rot": "rot3 rot3",
        "nip": "swap drop",
        "tuck": "swap over",
        "2dup": "over over",
        "2drop": "drop drop",
        "1+": "inc",
        "1-": "dec",
        "2*": "2 *",
        "negate": "0 swap -",
        "=": "==",
        "<>": "!=",
        "0=": "0 ==",
        "0<": "0 <",
        "0>": "0 >",
    },
    remarks={
        ". emit cr": "Tachyon prints with `dstk`, which shows the whole stack, a value a line",
        ": ;": "Tachyon defines a word by binding a list to its name: `'name [ ... ] #`",
        "else then endif": "Tachyon's `if` comes after its two lists: `flag [ yes ] [ no ] if`",
        "do ?do loop +loop until repeat again": "Tachyon loops with `[ test ] [ body ] while`",
        "variable constant value ! @ +! >r r> r@": "`'x 1 #` binds x, and `'x $` fetches its value",
        "recurse": "a list may use the name that it is bound to",
    },
)
