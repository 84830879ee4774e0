"""What Cachi-Forth has in place of Forth's words."""

from ..toolkit.forth_habits import ForthAdvice

FORTH = ForthAdvice(
    "Cachi-Forth",
    comments="Cachi-Forth has no comments, but `>note ... end` is never run",
    strings="Cachi-Forth has no strings; `out` outputs a number",
    equivalents={
        ".": "out",
        "nip": "swap drop",
        "2drop": "drop drop",
        "1+": "1 +",
        "1-": "1 -",
        "2*": "2 *",
    },
    remarks={
        ": ;": "Cachi-Forth defines a function with `>name ... end`, and calls it with `@name`",
        "if else then endif < > =": "`a b ifg ... end` runs if b > a; `a b ifl ... end` if b < a",
        "do ?do +loop i begin until while repeat again": "`n loop ... end` runs its body n times",
        "over rot pick": "`#p1`, `#p2` and `#p3` push the top three values, as at the call",
        "emit cr .s": "Cachi-Forth outputs only numbers, with `out`",
        "variable constant ! @": "Cachi-Forth has no variables, only the counter of `bit`",
    },
)
