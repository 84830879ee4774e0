"""The numbers that the assembler and the hot loop agree on."""

# What a word means. A defined word means the address of its `:`, so these are all negative.
PUSH = -1
COPY = -2
ALT = -3
BRANCH = -4
NOR = -5
ADD = -6
PRINT_CHARACTER = -7
PRINT_NUMBER = -8
PRINT_STACK = -9
DEFINE = -10
UNKNOWN = -11
TOO_BIG = -12
STRAY = -13

BUILT_INS = {
    "copy": COPY,
    "alt": ALT,
    "0br": BRANCH,
    "nor": NOR,
    "+": ADD,
    ".c": PRINT_CHARACTER,
    ".n": PRINT_NUMBER,
    ".s": PRINT_STACK,
}

# Where control can go, besides to an address. Returning from the top level ends the program.
RETURN = -1
BEFORE_START = -2
MALFORMED = -3
