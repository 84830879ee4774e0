"""What caique has in place of Forth's words."""

from ..toolkit.forth_habits import ForthAdvice

FORTH = ForthAdvice(
    "caique",
    comments="caique's comments run from `#` to the end of the line, and its brackets are `[ ]`",
    strings="caique has no strings; a word that starts with a capital stands for itself",
    equivalents={"drop": "pop", "nip": "swap pop", "over": "[dup] dip swap", "execute": "call"},
    remarks={
        ": ;": "caique defines a word with `name := terms`, on a line of its own",
        ". .s": "each statement prints its own result",
    },
)
